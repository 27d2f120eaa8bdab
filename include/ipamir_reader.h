/* A streaming parser for WCNF, CNF, .wcnfi and .bicnf. It is fed plain text in pieces of any size,
 * and gives lists of clauses in the form that ipamir_add_clauses and ipamir_add_soft_clauses take.
 * It does no input of its own, so decompressing and decoding are up to the caller.
 */
#ifndef IPAMIR_READER_H
#define IPAMIR_READER_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* IPAMIR_FORMAT_WCNF covers the format since 2022, `p wcnf` and `p cnf`. */
enum { IPAMIR_FORMAT_WCNF = 0, IPAMIR_FORMAT_WCNFI = 1, IPAMIR_FORMAT_BICNF = 2 };

/* A new reader, or NULL for an unknown format or when out of memory. */
void *ipamir_reader_init(int format);
void ipamir_reader_release(void *reader);

enum {
    IPAMIR_READ_MORE = 0,           /* all of the text is used */
    IPAMIR_READ_QUERY = 1,          /* an `r` line has ended */
    IPAMIR_READ_EXPECTED_COST = 2,  /* `c expect COST` */
    IPAMIR_READ_EXPECTED_UNSAT = 3, /* `c expect unsat` */
    IPAMIR_READ_END = 4,            /* the file is complete */
    IPAMIR_READ_MALFORMED = 5,      /* see ipamir_reader_error */
    IPAMIR_READ_OUT_OF_MEMORY = 6
};

/* Reads up to the first of these events, and sets `used` to the number of bytes read. At the end of
 * the file, call it with `length` 0 until it gives IPAMIR_READ_END. The last three are final. */
int ipamir_reader_feed(void *reader, const char *text, size_t length, size_t *used);

/* What the latest ipamir_reader_feed completed, valid until the next. Clauses have a 0 after each,
 * and assumptions have none. There is a weight for each soft clause, and in .bicnf an objective (1
 * or 2); a .bicnf literal, which costs when true, comes as the soft clause of its negation. */
const int32_t *ipamir_reader_hard(void *reader, size_t *length);
const int32_t *ipamir_reader_soft(void *reader, size_t *length);
const uint64_t *ipamir_reader_weights(void *reader, size_t *length);
const uint8_t *ipamir_reader_objectives(void *reader, size_t *length);
const int32_t *ipamir_reader_assumptions(void *reader, size_t *length);

enum {
    IPAMIR_READER_LINE = 0,               /* where it stands, or where the error is; from 1 */
    IPAMIR_READER_MAX_VARIABLE = 1,       /* the largest seen so far */
    IPAMIR_READER_CLAUSES = 2,            /* hard and soft, so far */
    IPAMIR_READER_HEADER_LINE = 3,        /* 0 without a `p` line */
    IPAMIR_READER_DECLARED_VARIABLES = 4, /* by the `p` line */
    IPAMIR_READER_DECLARED_CLAUSES = 5,
    IPAMIR_READER_EXPECTED_COST = 6,
    IPAMIR_READER_DOUBTFUL_LINE = 7       /* see ipamir_reader_doubt; 0 if there is none */
};

uint64_t ipamir_reader_number(void *reader, int which);

/* What is wrong with the file, in ASCII, or "". */
const char *ipamir_reader_error(void *reader);

/* Clauses may span or share lines, but that is also how a forgotten 0 or a variable 0 reads. This
 * describes the first place that may be such a slip, or is "". */
const char *ipamir_reader_doubt(void *reader);

#ifdef __cplusplus
}
#endif

#endif

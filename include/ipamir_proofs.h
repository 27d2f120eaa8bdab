/* The proof checker. It shares no code with the solver, which writes a log under the option
 * `proof`.
 *
 * These functions open no file: they read and write through the caller's streams. Each returns one
 * of the verdicts below, and calls `say` with each line that it has to tell, in order. The last
 * line of any other verdict than IPAMIR_PROVED gives the cause.
 *
 * A proved answer is told as its lower bound, a space, and its upper bound. `INF` is infinite. So
 * "4 4" is an optimum, "2 INF" a stop without a solution, and "INF INF" is unsatisfiable.
 */
#ifndef IPAMIR_PROOFS_H
#define IPAMIR_PROOFS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
  IPAMIR_PROVED = 0,
  IPAMIR_REFUSED = 1,       /* a step does not follow, or a file is damaged, cut or too large */
  IPAMIR_STREAM_FAILED = 2, /* `transfer` returned a negative number */
  IPAMIR_OTHER_PROBLEM = 3  /* the file is not linear OPB or plain WCNF, or the log encodes it */
};

/* For reading, `transfer` fills up to `size` bytes and returns how many; 0 is the end. For writing,
 * it takes them all. */
typedef struct {
  int64_t (*transfer)(void *state, char *bytes, size_t size);
  void *state;
} ipamir_stream;

typedef struct {
  void (*say)(void *state, const char *line);
  void *state;
} ipamir_listener;

/* Checks a proof in VeriPB's kernel format against an OPB or WCNF file. The bounds are followed by
 * a space and `min`, `max` or `none`, for the file's objective. Under `max` they are those of the
 * negated objective. */
int ipamir_verify_proof(const ipamir_stream *problem, int is_opb, const ipamir_stream *proof,
                        const ipamir_listener *listener);

/* Checks each query of the file `log` of a proof folder, which has `size` bytes. The lines should
 * be those of the folder's file `answers`: if they are fewer, the log was cut. */
int ipamir_verify_log(const ipamir_stream *log, uint64_t size, const ipamir_listener *listener);

/* Checks a log up to that query, counted from 1, and writes its OPB file and its proof. */
int ipamir_export_proof(const ipamir_stream *log, uint64_t size, uint64_t query,
                        const ipamir_stream *opb, const ipamir_stream *proof,
                        const ipamir_listener *listener);

/* The same for the first query of a solver that was given just this file. The proof then fits the
 * file itself, unless there were assumptions. `names` has those of the solver's variables 1, 2,
 * 3..., with a newline after each. If it is empty they are x1, x2, x3... */
int ipamir_export_file_proof(const ipamir_stream *log, uint64_t size, const ipamir_stream *problem,
                             int is_opb, const char *names, const ipamir_stream *opb,
                             const ipamir_stream *proof, const ipamir_listener *listener);

#ifdef __cplusplus
}
#endif

#endif

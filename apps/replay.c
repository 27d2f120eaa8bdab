/* Replays an uncompressed .wcnfi trace on any IPAMIR solver: replay FILE, or - for standard input.
 *
 *   h LITERALS 0        a hard clause
 *   WEIGHT LITERALS 0   a soft clause; stating it again replaces its weight
 *   r LITERALS 0        solve under these assumptions
 *
 * The whole trace is read first, so that selectors can be numbered after its last variable.
 */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ipamir.h"

enum Kind { HARD, SOFT, QUERY };

typedef struct {
  enum Kind kind;
  uint64_t weight;
  int32_t *literals;
  size_t size;
  int32_t selector; /* of a soft clause that is not a unit: true when the clause is given up */
} Step;

typedef struct {
  Step *steps;
  size_t size;
  int32_t variables;
} Trace;

typedef struct {
  FILE *file;
  const char *name;
  long line;
  char word[32];
} Reader;

/* ---- Reading ---- */

static void refuse(const Reader *reader, const char *expected) {
  fprintf(stderr, "%s:%ld: expected %s, found %s\n", reader->name, reader->line, expected,
          reader->word[0] ? reader->word : "the end of the file");
  exit(1);
}

/* Makes room for one more item in an array that doubles whenever its size is a power of two. */
static void *grow(void *items, size_t size, size_t item_bytes) {
  if (size & (size - 1)) return items;
  items = realloc(items, (size ? 2 * size : 1) * item_bytes);
  if (!items) {
    fputs("out of memory\n", stderr);
    exit(1);
  }
  return items;
}

/* Reads the next word that is not in a comment. Returns 0 at the end of the file. */
static int next_word(Reader *reader) {
  int c, in_comment = 0;
  while ((c = getc(reader->file)) != EOF && (in_comment || c == 'c' || isspace(c))) {
    in_comment = c != '\n' && (in_comment || c == 'c');
    reader->line += c == '\n';
  }
  size_t length = 0;
  for (; c != EOF && !isspace(c); c = getc(reader->file)) {
    if (length + 1 == sizeof reader->word) refuse(reader, "a shorter word");
    reader->word[length++] = isprint(c) ? (char)c : '?';
  }
  reader->word[length] = '\0';
  if (ferror(reader->file)) {
    perror(reader->name);
    exit(1);
  }
  ungetc(c, reader->file);
  return length > 0;
}

static uint64_t parse_number(const Reader *reader, const char *digits, uint64_t largest,
                             const char *expected) {
  char *end;
  errno = 0;
  uint64_t number = strtoull(digits, &end, 10);
  if (!isdigit(*digits) || *end || errno || number > largest) refuse(reader, expected);
  return number;
}

static int32_t next_literal(Reader *reader) {
  next_word(reader);
  int negative = reader->word[0] == '-';
  uint64_t variable = parse_number(reader, reader->word + negative, INT32_MAX, "a literal or 0");
  return negative ? -(int32_t)variable : (int32_t)variable;
}

static Trace read_trace(Reader *reader) {
  Trace trace = {NULL, 0, 0};
  long previous_line = 0;
  int has_warned = 0;
  while (next_word(reader)) {
    Step step = {SOFT, 0, NULL, 0, 0};
    if (!strcmp(reader->word, "h")) step.kind = HARD;
    else if (!strcmp(reader->word, "r")) step.kind = QUERY;
    else step.weight = parse_number(reader, reader->word, UINT64_MAX, "h, r or a weight");
    long line = reader->line;
    for (int32_t literal; (literal = next_literal(reader));) {
      step.literals = grow(step.literals, step.size, sizeof literal);
      step.literals[step.size++] = literal;
      if (abs(literal) > trace.variables) trace.variables = abs(literal);
    }
    if (!has_warned && (line != reader->line || line == previous_line)) {
      fprintf(stderr, "%s:%ld: warning: not one clause to a line: a 0 may be missing or misplaced\n",
              reader->name, line);
      has_warned = 1;
    }
    previous_line = reader->line;
    trace.steps = grow(trace.steps, trace.size, sizeof step);
    trace.steps[trace.size++] = step;
  }
  return trace;
}

/* ---- Giving equal soft clauses one selector ---- */

static int compare_literals(const void *first, const void *second) {
  int32_t a = *(const int32_t *)first, b = *(const int32_t *)second;
  return (a > b) - (a < b);
}

static int compare_clauses(const void *first, const void *second) {
  const Step *a = *(Step *const *)first, *b = *(Step *const *)second;
  if (a->size != b->size) return a->size < b->size ? -1 : 1;
  return a->size ? memcmp(a->literals, b->literals, a->size * sizeof *a->literals) : 0;
}

static void sort_without_repeats(Step *clause) {
  if (clause->size < 2) return;
  qsort(clause->literals, clause->size, sizeof *clause->literals, compare_literals);
  size_t kept = 1;
  for (size_t i = 1; i < clause->size; i++) {
    if (clause->literals[i] != clause->literals[kept - 1]) {
      clause->literals[kept++] = clause->literals[i];
    }
  }
  clause->size = kept;
}

static void assign_selectors(Trace *trace) {
  Step **clauses = NULL;
  size_t count = 0;
  for (size_t i = 0; i < trace->size; i++) {
    Step *step = &trace->steps[i];
    if (step->kind != SOFT) continue;
    sort_without_repeats(step);
    if (step->size == 1) continue;
    clauses = grow(clauses, count, sizeof step);
    clauses[count++] = step;
  }
  if (count) qsort(clauses, count, sizeof *clauses, compare_clauses);
  for (size_t i = 0; i < count; i++) {
    if (i == 0 || compare_clauses(&clauses[i - 1], &clauses[i])) {
      if (trace->variables == INT32_MAX) {
        fputs("the trace leaves no variable free for a soft clause's selector\n", stderr);
        exit(1);
      }
      trace->variables++;
    }
    clauses[i]->selector = trace->variables;
  }
  free(clauses);
}

/* ---- Solving ---- */

static void add_clause(void *solver, const Step *step) {
  for (size_t i = 0; i < step->size; i++) ipamir_add_hard(solver, step->literals[i]);
  if (step->selector) ipamir_add_hard(solver, step->selector);
  ipamir_add_hard(solver, 0);
}

static int answer_query(void *solver, const Step *query, long number) {
  for (size_t i = 0; i < query->size; i++) ipamir_assume(solver, query->literals[i]);
  int status = ipamir_solve(solver);
  printf("c query %ld\n", number);
  if (status == 30 || status == 10) printf("o %" PRIu64 "\n", ipamir_val_obj(solver));
  puts(status == 30   ? "s OPTIMUM FOUND"
       : status == 20 ? "s UNSATISFIABLE"
       : status == 10 ? "s SATISFIABLE"
                      : "s UNKNOWN");
  fflush(stdout);
  return status;
}

/* Returns the status of the last query. */
static int replay(const Trace *trace) {
  void *solver = ipamir_init();
  int status = 0;
  long queries = 0;
  for (size_t i = 0; i < trace->size; i++) {
    const Step *step = &trace->steps[i];
    if (step->kind == QUERY) {
      status = answer_query(solver, step, ++queries);
    } else if (step->kind == HARD) {
      add_clause(solver, step);
    } else if (step->selector) {
      add_clause(solver, step);
      ipamir_add_soft_lit(solver, step->selector, step->weight);
    } else {
      ipamir_add_soft_lit(solver, -step->literals[0], step->weight);
    }
  }
  ipamir_release(solver);
  return status;
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fprintf(stderr, "usage: %s FILE.wcnfi\n", argv[0]);
    return 2;
  }
  Reader reader = {strcmp(argv[1], "-") ? fopen(argv[1], "r") : stdin, argv[1], 1, ""};
  if (!reader.file) {
    perror(argv[1]);
    return 1;
  }
  Trace trace = read_trace(&reader);
  fclose(reader.file);
  assign_selectors(&trace);
  printf("c solver %s\n", ipamir_signature());
  int status = replay(&trace);
  for (size_t i = 0; i < trace.size; i++) free(trace.steps[i].literals);
  free(trace.steps);
  return status;
}

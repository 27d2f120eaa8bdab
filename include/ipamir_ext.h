/* What this library adds to IPAMIR. Every function takes a solver from ipamir_init.
 *
 * Conventions:
 * - A function that returns `int` gives IPAMIR_OK or the kind of error, unless it says otherwise.
 *   A refused call changes nothing, and ipamir_last_error says why.
 * - A function that lists things writes at most `capacity` of them and returns how many there are,
 *   so a capacity of 0 asks for the size.
 * - A list of clauses is their literals with a 0 after each clause, as in a DIMACS file.
 * - Callbacks may call ipamir_interrupt on their solver, and nothing else: an edit or a solve from
 *   there loses the solver.
 * - A lost solver refuses every change and answers 40 to every solve. It must still be released.
 * - No structure crosses the interface, and options and statistics go by name, so a program keeps
 *   working with later versions of the library. Their indices hold for one version only.
 */
#ifndef IPAMIR_EXT_H
#define IPAMIR_EXT_H

#include <stddef.h>
#include <stdint.h>

#include "ipamir.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What ipamir_solve returns. */
enum {
    IPAMIR_UNKNOWN = 0,
    IPAMIR_FEASIBLE = 10,
    IPAMIR_UNSATISFIABLE = 20,
    IPAMIR_OPTIMAL = 30,
    IPAMIR_ERROR = 40
};

/* ---- Errors ---- */

enum {
    IPAMIR_OK = 0,
    IPAMIR_ERROR_ARGUMENT = 1, /* a bad literal, group, option or value */
    IPAMIR_ERROR_STATE = 2,    /* a call at the wrong moment, such as in the middle of a clause */
    IPAMIR_ERROR_OVERFLOW = 3, /* the cost of the answer does not fit in 64 bits */
    IPAMIR_ERROR_MEMORY = 4,   /* out of memory, or over a limit on size; the solver is lost */
    IPAMIR_ERROR_INPUT = 5,    /* a file is malformed, or cannot be read or written */
    IPAMIR_ERROR_SEARCH = 6,   /* the chosen algorithm or oracle could not do its work */
    IPAMIR_ERROR_INTERNAL = 7  /* a bug in the library; the solver is lost */
};

/* The latest error, or "" and IPAMIR_OK if there has been none since the last ipamir_solve began.
 * A lost solver keeps the error that lost it. The text is valid until the next call. */
const char *ipamir_last_error(void *solver);
int ipamir_last_error_kind(void *solver);

/* ---- Options ---- */

/* Options are set and read as text. A new solver starts from the environment variable
 * IPAMIR_OPTIONS ("name=value,name=value"). ipamir_get_option gives NULL for an unknown name, and
 * otherwise text that is valid until the next call. */
int ipamir_set_option(void *solver, const char *name, const char *value);
const char *ipamir_get_option(void *solver, const char *name);

/* Where the option `proof` logs: its FOLDER, or FOLDER.2, FOLDER.3... if that had a log already.
 * The number goes before an extension. NULL if there is none. A clone takes its own at its first
 * solve. See ipamir_proofs.h. */
const char *ipamir_proof_folder(void *solver);

/* The table of options. Each function gives NULL for an index past its end. */
const char *ipamir_option_name(size_t index);
const char *ipamir_option_default(size_t index);
const char *ipamir_option_values(size_t index); /* "a|b|c", "LOW..HIGH", or "" for any text */
const char *ipamir_option_help(size_t index);

/* ---- Stating a problem in bulk ---- */

/* A group is a set of clauses and constraints that holds or fails as one, by a hidden variable that
 * takes none of the caller's numbers. Groups are numbered 1, 2, 3... in order of creation.
 * IPAMIR_HARD stands for the permanent hard clauses. */
enum { IPAMIR_HARD = 0 };

/* Adds a list of clauses, `length` numbers in all, to a group or to IPAMIR_HARD. */
int ipamir_add_clauses(void *solver, int32_t group, const int32_t *clauses, size_t length);

/* ipamir_add_soft_lit and ipamir_assume for each of `count` literals. */
int ipamir_add_soft_lits(void *solver, const int32_t *lits, const uint64_t *weights, size_t count);
int ipamir_assume_lits(void *solver, const int32_t *lits, size_t count);

/* Makes a new group of each clause in the list, with the weight at the same position. So repeated
 * clauses add up, and an empty one always costs. `count` is the number of clauses and of weights.
 * The groups' numbers are consecutive and end at ipamir_group_count. */
int ipamir_add_soft_clauses(void *solver, const int32_t *clauses, size_t length,
                            const uint64_t *weights, size_t count);

/* Adds to a group or to IPAMIR_HARD: the weights of the true literals sum to at most, or at least,
 * `bound`. With `weights` NULL each literal counts 1. */
int ipamir_add_at_most(void *solver, int32_t group, const int32_t *lits, const uint64_t *weights,
                       size_t count, uint64_t bound);
int ipamir_add_at_least(void *solver, int32_t group, const int32_t *lits, const uint64_t *weights,
                        size_t count, uint64_t bound);

/* Adds to a group or to IPAMIR_HARD: an odd number of the literals are true or, with `is_odd` 0, an
 * even number. A literal counts as often as it is listed. */
int ipamir_add_xor(void *solver, int32_t group, const int32_t *lits, size_t count, int is_odd);

/* ---- Groups ---- */

/* A new, empty group that costs `weight` when anything in it fails. Returns its number, or -1. */
int32_t ipamir_new_group(void *solver, uint64_t weight);

/* Replaces the weight. A group of weight 0 that is not enforced has no effect. */
int ipamir_set_group_weight(void *solver, int32_t group, uint64_t weight);

/* While a group is enforced, every solution must satisfy it: these are hard clauses that can be
 * retracted, by `enforced` = 0, and restored. */
int ipamir_enforce_group(void *solver, int32_t group, int enforced);

/* Enforces the group in the next ipamir_solve only. */
int ipamir_assume_group(void *solver, int32_t group);

/* Enforces the group, for good, in every solution that makes `lit` true. */
int ipamir_enforce_group_if(void *solver, int32_t group, int32_t lit);

/* Empties the group for good, which lets the search drop its clauses. It keeps its weight and can
 * be filled again. Refused after ipamir_enforce_group_if. */
int ipamir_clear_group(void *solver, int32_t group);

/* Takes back the assumptions, assumed groups, hints and target meant for the next ipamir_solve. */
int ipamir_clear_assumptions(void *solver);

/* ---- Reading the problem back ---- */

uint64_t ipamir_hard_clause_count(void *solver); /* those added to IPAMIR_HARD */
int32_t ipamir_group_count(void *solver);
uint64_t ipamir_group_weight(void *solver, int32_t group);
int ipamir_group_enforced(void *solver, int32_t group); /* 1 or 0 */
uint64_t ipamir_soft_lit_weight(void *solver, int32_t lit);

/* The list of clauses that were added to the group, without its constraints. */
size_t ipamir_group_clauses(void *solver, int32_t group, int32_t *clauses, size_t capacity);

/* Each kind is named after the function that would add it again. */
enum {
    IPAMIR_CLAUSES = 0,  /* `lits` is a list of clauses */
    IPAMIR_AT_MOST = 1,  /* `weights` may be NULL */
    IPAMIR_AT_LEAST = 2,
    IPAMIR_XOR = 4,      /* always odd */
    IPAMIR_ENFORCE_IF = 8 /* of one literal */
};

/* The arrays are valid until it returns. It returns 0 to go on, and anything else to stop. */
typedef int (*ipamir_visitor)(void *state, int32_t group, int kind, const int32_t *lits,
                              const uint64_t *weights, size_t count, uint64_t bound);

/* Shows `visitor` the constraints of IPAMIR_HARD and then of each group, and last the conditions.
 * They mean what was added, but a sum or a parity constraint may come in a simpler form. `encoded` is
 * 0, or a sum of kinds that are wanted as clauses, over new variables above ipamir_max_variable.
 * Either kind of sum there stands for both. */
int ipamir_visit_constraints(void *solver, int encoded, void *state, ipamir_visitor visitor);

/* The literals with a weight above 0 from ipamir_add_soft_lit. */
size_t ipamir_soft_lits(void *solver, int32_t *lits, size_t capacity);

/* The variables seen so far, in order of first use, and the largest of them (0 if none). */
size_t ipamir_variables(void *solver, int32_t *variables, size_t capacity);
int32_t ipamir_max_variable(void *solver);

/* Raises ipamir_max_variable to at least `variable`, as a file's header does. Allocates nothing. */
int ipamir_declare_variables(void *solver, int32_t variable);

/* An independent solver with the same clauses, weights, groups and options, or NULL. It has none of
 * the original's assumptions, callbacks, time limit, answer or learnt knowledge. */
void *ipamir_clone(void *solver);

/* ---- A SAT solver of the caller's ---- */

/* Runs one of the caller's SAT solvers, which are numbered from 0 by `instance`. It must:
 * 1. If `is_new` is 1, make that solver, in place of any earlier one of the same number.
 * 2. Add the list of clauses. If `*conflicts` is 0, return 0 now.
 * 3. Solve under the `count` assumptions, within `*conflicts` conflicts (-1: no limit), and set
 *    `*conflicts` to the number spent (0 if unknown).
 * 4. Return 10 with the model's literals in `answer`, 20 with the failed assumptions there, or 0 if
 *    the conflicts ran out. `*answer_length` is the room on entry, and the count on return.
 * A return of -1 makes ipamir_solve fail, unless it has been told to stop anyway. */
typedef int (*ipamir_oracle)(void *state, uint32_t instance, int is_new, const int32_t *clauses,
                             size_t length, const int32_t *assumptions, size_t count,
                             int64_t *conflicts, int32_t *answer, size_t *answer_length);

/* Makes `oracle` the SAT oracle, and `name` the value of the option "sat", until that is changed.
 * It is called only inside ipamir_solve, and the caller frees its SAT solvers afterwards. With
 * `has_budgets` 0 it is given no limits, so a stop waits until it returns. A clone goes without. */
int ipamir_set_oracle(void *solver, const char *name, void *state, ipamir_oracle oracle,
                      int has_budgets);

/* ---- Steering the search ---- */

/* Gives the next ipamir_solve a starting solution, whole or in part. It need not be feasible. Hints
 * may change which optimum is found and how soon, never its cost. */
int ipamir_hint_lits(void *solver, const int32_t *lits, size_t count);

/* Stops the next ipamir_solve as soon as it has a solution of at most this cost, or a lower bound
 * above it. The answer is then 10 or 0, as after any stop, unless the query is settled too. */
int ipamir_set_target(void *solver, uint64_t cost);

/* Stops each later ipamir_solve after this much wall-clock time. INFINITY removes the limit. */
int ipamir_set_time_limit(void *solver, double seconds);

/* Stops the ipamir_solve that is running, if any. Safe from any thread and in a signal handler. */
void ipamir_interrupt(void *solver);

/* For a costly terminate callback: leaves at least this long before each call of it (default 0). */
int ipamir_set_terminate_interval(void *solver, double seconds);

/* Makes ipamir_solve call `progress` whenever a bound improves. If `has_solution` is 1, a solution
 * of at most `cost` is known. The callback stays until it is replaced; NULL removes it. */
void ipamir_set_progress(void *solver, void *state,
                         void (*progress)(void *state, uint64_t lower_bound, uint64_t cost,
                                          int has_solution));

/* Only inside `progress`: as ipamir_val_lits, for the best solution so far. Zeros without one. */
void ipamir_incumbent_lits(void *solver, const int32_t *lits, int32_t *values, size_t count);

/* ---- The answer ---- */

/* A frozen copy of the last answer, or NULL. It outlives later calls and the solver itself, and
 * any number of threads may read it at once. Pass it in place of a solver to ipamir_val_obj,
 * ipamir_val_lit, ipamir_variables, ipamir_max_variable and the functions below; free it with
 * ipamir_release. */
void *ipamir_snapshot(void *solver);

/* No solution of the last query costs less than this. It equals the cost after 30. A bound that
 * does not fit, here or in a progress report, is given as UINT64_MAX. */
uint64_t ipamir_lower_bound(void *solver);

/* Writes ipamir_val_lit of each of `count` literals to `values`, which may be `lits` itself. */
void ipamir_val_lits(void *solver, const int32_t *lits, int32_t *values, size_t count);

/* The variables 1..count: as ipamir_val_lit gives them, or as bytes, 1 for true and else 0.
 * If memory runs out while they are worked out, the bytes are all 255. */
void ipamir_model(void *solver, int32_t *values, size_t count);
void ipamir_model_bytes(void *solver, uint8_t *values, size_t count);

/* What the last solution pays for: the soft literals that it makes true, and the groups of weight
 * above 0 that it fails. Read them, or take a snapshot, before changing any weight or group. */
size_t ipamir_violated_lits(void *solver, int32_t *lits, size_t capacity);
size_t ipamir_violated_groups(void *solver, int32_t *groups, size_t capacity);

/* After 20: assumptions and enforced groups that together contradict the hard clauses. The set is
 * not always minimal. If it is empty, the hard clauses alone have no solution. */
size_t ipamir_failed_assumptions(void *solver, int32_t *lits, size_t capacity);
size_t ipamir_failed_groups(void *solver, int32_t *groups, size_t capacity);

/* Assumptions and enforced groups that suffice for ipamir_lower_bound: no solution that meets just
 * these costs less. The set is not always minimal. After 20 it is the failed one. */
size_t ipamir_bound_assumptions(void *solver, int32_t *lits, size_t capacity);
size_t ipamir_bound_groups(void *solver, int32_t *groups, size_t capacity);

/* Counters over the solver's life, in the order of ipamir_statistic_name. */
size_t ipamir_statistics(void *solver, uint64_t *values, size_t capacity);

/* The table of statistics. Each function gives NULL for an index past its end. */
const char *ipamir_statistic_name(size_t index);
const char *ipamir_statistic_help(size_t index);

#ifdef __cplusplus
}
#endif

#endif

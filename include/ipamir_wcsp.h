/* Weighted constraint satisfaction problems: a network of cost functions, the lower bound of
 * virtual arc consistency, and an encoding as MaxSAT. Variables and values count from 0.
 *
 * A function that returns `int` gives IPAMIR_OK, IPAMIR_ERROR_ARGUMENT (and changes nothing) or
 * IPAMIR_ERROR_MEMORY (after which the network can only be released). ipamir_ext.h defines these.
 */
#ifndef IPAMIR_WCSP_H
#define IPAMIR_WCSP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { IPAMIR_WCSP_MAX_VALUES = 10000000, IPAMIR_WCSP_MAX_ARITY = 1000 };

/* A network of `count` variables, in which a total cost of `top` or more is forbidden. NULL if out
 * of memory, if `top` is not 1 to 2^63-1, or if a domain is empty or they sum to over the limit. */
void *ipamir_wcsp_init(const uint32_t *domain_sizes, size_t count, uint64_t top);
void ipamir_wcsp_release(void *network);

/* Adds a cost function on distinct variables. `tuples` holds `arity` values for each of `count`
 * costs, and other tuples cost `default_cost`. A tuple listed twice takes its last cost. */
int ipamir_wcsp_add_function(void *network, const uint32_t *scope, size_t arity,
                             uint64_t default_cost, const uint32_t *tuples, const uint64_t *costs,
                             size_t count);

/* Moves costs between the functions so as to raise the lower bound. No allowed assignment changes
 * its cost. Returns after about `steps` looks at a tuple; call it again until `finished` is 1. */
int ipamir_wcsp_raise_bound(void *network, uint64_t steps, int *finished);

/* No assignment costs less. `top` means that all are forbidden. */
uint64_t ipamir_wcsp_lower_bound(void *network);

/* Encodes the network as it stands. A model costs what its assignment does, the lower bound
 * included. Each tuple of cost `top` is forbidden, but a sum that reaches `top` is not: the caller
 * compares the optimum with `top`. */
int ipamir_wcsp_encode(void *network);

/* The latest encoding, in the form that ipamir_add_clauses and ipamir_add_soft_clauses take, and
 * the literal of each value, variable by variable. */
const int32_t *ipamir_wcsp_hard(void *network, size_t *length);
const int32_t *ipamir_wcsp_soft(void *network, size_t *length);
const uint64_t *ipamir_wcsp_weights(void *network, size_t *length);
const int32_t *ipamir_wcsp_literals(void *network, size_t *length);
int32_t ipamir_wcsp_max_variable(void *network);

#ifdef __cplusplus
}
#endif

#endif

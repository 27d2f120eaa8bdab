// Copies a problem through the functions that read it back, so that later answers check them.
#pragma once

#include <vector>

#include "ipamir_ext.h"

inline int add_again(void *solver, int32_t group, int kind, const int32_t *lits,
                     const uint64_t *weights, size_t count, uint64_t bound) {
  switch (kind) {
  case IPAMIR_CLAUSES: return ipamir_add_clauses(solver, group, lits, count);
  case IPAMIR_AT_MOST: return ipamir_add_at_most(solver, group, lits, weights, count, bound);
  case IPAMIR_AT_LEAST: return ipamir_add_at_least(solver, group, lits, weights, count, bound);
  case IPAMIR_XOR: return ipamir_add_xor(solver, group, lits, count, 1);
  default: return ipamir_enforce_group_if(solver, group, lits[0]);
  }
}

inline void *rebuilt(void *original) {
  void *copy = ipamir_init();
  for (size_t index = 0; const char *name = ipamir_option_name(index); index++)
    ipamir_set_option(copy, name, ipamir_get_option(original, name));
  for (int32_t group = 1; group <= ipamir_group_count(original); group++) {
    ipamir_new_group(copy, ipamir_group_weight(original, group));
    ipamir_enforce_group(copy, group, ipamir_group_enforced(original, group));
  }
  ipamir_visit_constraints(original, 0, copy, add_again);
  std::vector<int32_t> lits(ipamir_soft_lits(original, nullptr, 0));
  ipamir_soft_lits(original, lits.data(), lits.size());
  for (int32_t lit : lits) ipamir_add_soft_lit(copy, lit, ipamir_soft_lit_weight(original, lit));
  return copy;
}

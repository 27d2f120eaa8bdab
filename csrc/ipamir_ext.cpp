// The functions of ipamir_ext.h, in its order.
#include "guard.h"

#include <array>
#include <string>
#include <vector>

using namespace ipamir;

namespace {

// The table's text has to outlive any solver, so it is kept here, unchanging once made.
using OptionTable = std::vector<std::array<std::string, 4>>;

OptionTable make_option_table() {
  OptionTable table;
  engine_list_options(&table, [](void *state, const char *name, const char *default_value,
                                 const char *values, const char *help) {
    static_cast<OptionTable *>(state)->push_back({name, default_value, values, help});
  });
  return table;
}

const char *option_cell(size_t row, size_t column) {
  const char *text = nullptr;
  survives(nullptr, [&] {
    static const OptionTable table = make_option_table();
    if (row < table.size()) text = table[row][column].c_str();
  });
  return text;
}

template <class Solver> void *make(void (*function)(Solver *, void **), void *solver) {
  void *made = nullptr;
  if (change(function, solver, &made)) return made;
  engine_release(made);
  return nullptr;
}

} // namespace

const char *ipamir_last_error(void *solver) { return engine_last_error(solver); }
int ipamir_last_error_kind(void *solver) { return engine_last_error_kind(solver); }

int ipamir_set_option(void *solver, const char *name, const char *value) {
  return change(engine_set_option, solver, name, value);
}
const char *ipamir_get_option(void *solver, const char *name) {
  return change_or<const char *>(nullptr, engine_get_option, solver, name);
}
const char *ipamir_proof_folder(void *solver) {
  return change_or<const char *>(nullptr, engine_proof_folder, solver);
}

const char *ipamir_option_name(size_t index) { return option_cell(index, 0); }
const char *ipamir_option_default(size_t index) { return option_cell(index, 1); }
const char *ipamir_option_values(size_t index) { return option_cell(index, 2); }
const char *ipamir_option_help(size_t index) { return option_cell(index, 3); }

int ipamir_add_clauses(void *solver, int32_t group, const int32_t *clauses, size_t length) {
  return change(engine_add_clauses, solver, group, clauses, length);
}
int ipamir_add_soft_lits(void *solver, const int32_t *lits, const uint64_t *weights, size_t count) {
  return change(engine_add_soft_lits, solver, lits, weights, count);
}
int ipamir_assume_lits(void *solver, const int32_t *lits, size_t count) {
  return change(engine_assume_lits, solver, lits, count);
}
int ipamir_add_soft_clauses(void *solver, const int32_t *clauses, size_t length,
                            const uint64_t *weights, size_t count) {
  return change(engine_add_soft_clauses, solver, clauses, length, weights, count);
}
int ipamir_add_at_most(void *solver, int32_t group, const int32_t *lits, const uint64_t *weights,
                       size_t count, uint64_t bound) {
  return change(engine_add_at_most, solver, group, lits, weights, count, bound);
}
int ipamir_add_at_least(void *solver, int32_t group, const int32_t *lits, const uint64_t *weights,
                        size_t count, uint64_t bound) {
  return change(engine_add_at_least, solver, group, lits, weights, count, bound);
}
int ipamir_add_xor(void *solver, int32_t group, const int32_t *lits, size_t count, int is_odd) {
  return change(engine_add_xor, solver, group, lits, count, is_odd);
}

int32_t ipamir_new_group(void *solver, uint64_t weight) {
  return change_or(-1, engine_new_group, solver, weight);
}
int ipamir_set_group_weight(void *solver, int32_t group, uint64_t weight) {
  return change(engine_set_group_weight, solver, group, weight);
}
int ipamir_enforce_group(void *solver, int32_t group, int enforced) {
  return change(engine_enforce_group, solver, group, enforced);
}
int ipamir_assume_group(void *solver, int32_t group) {
  return change(engine_assume_group, solver, group);
}
int ipamir_enforce_group_if(void *solver, int32_t group, int32_t lit) {
  return change(engine_enforce_group_if, solver, group, lit);
}
int ipamir_clear_group(void *solver, int32_t group) {
  return change(engine_clear_group, solver, group);
}
int ipamir_clear_assumptions(void *solver) { return change(engine_clear_assumptions, solver); }

uint64_t ipamir_hard_clause_count(void *solver) {
  return read(engine_hard_clause_count, only_solver(solver));
}

int32_t ipamir_group_count(void *solver) { return read(engine_group_count, only_solver(solver)); }
uint64_t ipamir_group_weight(void *solver, int32_t group) {
  return read(engine_group_weight, only_solver(solver), group);
}
int ipamir_group_enforced(void *solver, int32_t group) {
  return read(engine_group_enforced, only_solver(solver), group);
}
uint64_t ipamir_soft_lit_weight(void *solver, int32_t lit) {
  return read(engine_soft_lit_weight, only_solver(solver), lit);
}
size_t ipamir_group_clauses(void *solver, int32_t group, int32_t *clauses, size_t capacity) {
  return read(engine_group_clauses, only_solver(solver), group, clauses, capacity);
}
int ipamir_visit_constraints(void *solver, int encoded, void *state, ipamir_visitor visitor) {
  return change(engine_visit_constraints, solver, encoded, state, visitor);
}
size_t ipamir_soft_lits(void *solver, int32_t *lits, size_t capacity) {
  return read(engine_soft_lits, only_solver(solver), lits, capacity);
}
size_t ipamir_variables(void *solver, int32_t *variables, size_t capacity) {
  return read(engine_variables, solver, variables, capacity);
}
int32_t ipamir_max_variable(void *solver) { return read(engine_max_variable, solver); }
int ipamir_declare_variables(void *solver, int32_t variable) {
  return change(engine_declare_variables, solver, variable);
}
void *ipamir_clone(void *solver) { return make(engine_clone, solver); }

int ipamir_set_oracle(void *solver, const char *name, void *state, ipamir_oracle oracle,
                      int has_budgets) {
  return change(engine_set_oracle, solver, name, state, oracle, has_budgets);
}

int ipamir_hint_lits(void *solver, const int32_t *lits, size_t count) {
  return change(engine_hint_lits, solver, lits, count);
}
int ipamir_set_target(void *solver, uint64_t cost) {
  return change(engine_set_target, solver, cost);
}
int ipamir_set_time_limit(void *solver, double seconds) {
  return change(engine_set_time_limit, solver, seconds);
}
void ipamir_interrupt(void *solver) {
  if (engine_is_solver(solver)) engine_interrupt(Handle{solver});
}
int ipamir_set_terminate_interval(void *solver, double seconds) {
  return change(engine_set_terminate_interval, solver, seconds);
}
void ipamir_set_progress(void *solver, void *state,
                         void (*progress)(void *, uint64_t, uint64_t, int)) {
  if (engine_is_solver(solver)) engine_set_progress(Handle{solver}, state, progress);
}
void ipamir_incumbent_lits(void *solver, const int32_t *lits, int32_t *values, size_t count) {
  Handle handle{only_solver(solver)};
  if (!survives(solver, [&] { engine_incumbent_lits(handle, lits, values, count); }))
    std::fill_n(values, count, 0);
}

void *ipamir_snapshot(void *solver) { return make(engine_snapshot, solver); }
uint64_t ipamir_lower_bound(void *solver) { return read(engine_lower_bound, solver); }
void ipamir_val_lits(void *solver, const int32_t *lits, int32_t *values, size_t count) {
  if (!survives(solver, [&] { engine_val_lits(Handle{solver}, lits, values, count); }))
    std::fill_n(values, count, 0);
}
void ipamir_model(void *solver, int32_t *values, size_t count) {
  if (!survives(solver, [&] { engine_model(Handle{solver}, values, count); }))
    std::fill_n(values, count, 0);
}
void ipamir_model_bytes(void *solver, uint8_t *values, size_t count) {
  if (!survives(solver, [&] { engine_model_bytes(Handle{solver}, values, count); }))
    std::fill_n(values, count, UINT8_MAX);
}
size_t ipamir_violated_lits(void *solver, int32_t *lits, size_t capacity) {
  return read(engine_violated_lits, solver, lits, capacity);
}
size_t ipamir_violated_groups(void *solver, int32_t *groups, size_t capacity) {
  return read(engine_violated_groups, solver, groups, capacity);
}
size_t ipamir_failed_assumptions(void *solver, int32_t *lits, size_t capacity) {
  return read(engine_failed_assumptions, solver, lits, capacity);
}
size_t ipamir_failed_groups(void *solver, int32_t *groups, size_t capacity) {
  return read(engine_failed_groups, solver, groups, capacity);
}
size_t ipamir_bound_assumptions(void *solver, int32_t *lits, size_t capacity) {
  return read(engine_bound_assumptions, solver, lits, capacity);
}
size_t ipamir_bound_groups(void *solver, int32_t *groups, size_t capacity) {
  return read(engine_bound_groups, solver, groups, capacity);
}
size_t ipamir_statistics(void *solver, uint64_t *values, size_t capacity) {
  return read(engine_statistics, solver, values, capacity);
}

const char *ipamir_statistic_name(size_t index) { return engine_describe_statistic(index, false); }
const char *ipamir_statistic_help(size_t index) { return engine_describe_statistic(index, true); }

#include "runner.h"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <thread>

#include "allocator.h"
#include "ipamir_ext.h"
#include "proofs.h"
#include "rebuilding.h"
#include "reference.h"

namespace {

using Lits = std::vector<int32_t>;
constexpr Number MAX_COST = UINT64_MAX;

struct SolverLost {};

struct Watching {
  Watching() { allocations.is_watched.store(true, std::memory_order_relaxed); }
  ~Watching() { allocations.is_watched.store(false, std::memory_order_relaxed); }
};

// Calls the library, where allocations may be made to fail.
template <class Function, class... Arguments>
auto watched(Function function, Arguments... arguments) {
  Watching watching;
  return function(arguments...);
}

struct Release {
  void operator()(void *handle) const { watched(ipamir_release, handle); }
};
using Handle = std::unique_ptr<void, Release>;

Lits lits_from(const Numbers &numbers, size_t first) {
  return Lits(numbers.begin() + first, numbers.end());
}

bool includes(const Lits &all, const Lits &some) {
  return std::all_of(some.begin(), some.end(),
                     [&](int32_t lit) { return std::count(all.begin(), all.end(), lit); });
}

// What a solve answered, kept to see that later calls leave it alone.
struct Solution {
  Lits values;
  uint64_t cost = 0;
  Lits violated_lits, violated_groups;
};

class Runner {
public:
  Runner(const Conditions &conditions) : conditions(conditions) {}

  Outcome run(const Script &script) {
    try {
      adopt(watched(ipamir_init));
      for (const Call &call : script) perform(call.name == "cut" ? cutting_clause(call) : call);
      check_proof();
      check_unchanged(snapshot.get(), snapshot_solution);
      count_statistics();
    } catch (SolverLost) {
      check_lost();
    }
    return outcome;
  }

private:
  const Conditions &conditions;
  const std::thread::id caller = std::this_thread::get_id(); // the only one for callbacks
  Outcome outcome;
  Reference reference;
  Handle solver, snapshot;
  Demands demands;
  std::optional<uint64_t> target;
  std::optional<Solution> solution, snapshot_solution;
  bool is_edited = false; // since the last solve
  long polls_allowed = -1;
  struct {
    uint64_t lower_bound, cost;
    bool has_solution, is_monotone;
  } reported;

  // ---- Proofs ----

  std::vector<std::string> logged_answers;
  bool is_trusting = false; // no answer is compared with the reference

  void note_logged_answer(int status) {
    uint64_t bound = ipamir_lower_bound(solver.get());
    std::string lower = status == IPAMIR_UNSATISFIABLE ? "INF" : text_of(bound);
    std::string upper = solution ? text_of(solution->cost) : "INF";
    bool is_exact = status != IPAMIR_ERROR && bound < UINT64_MAX;
    if (ipamir_proof_folder(solver.get()))
      logged_answers.push_back(is_exact ? lower + " " + upper : "");
  }

  void check_proof() {
    if (const char *folder = ipamir_proof_folder(solver.get()))
      check_proof_log(folder, logged_answers);
    if (!logged_answers.empty()) outcome.counts["answers_proved"] += logged_answers.size();
    logged_answers.clear();
  }

  // ---- Faults ----

  bool callback_threw() const {
    return 0 <= conditions.throwing_callback && conditions.throwing_callback < outcome.callbacks;
  }

  int expected_fault() const {
    return callback_threw()           ? IPAMIR_ERROR_INTERNAL
           : allocations.has_failed() ? IPAMIR_ERROR_MEMORY
                                      : IPAMIR_OK;
  }

  void notice_loss() {
    if (expected_fault() && (!solver || ipamir_last_error_kind(solver.get()) == expected_fault()))
      throw SolverLost();
  }

  void check_lost() {
    outcome.was_lost = true;
    allocations.last_failure = 0;
    ipamir_add_hard(solver.get(), 1);
    ipamir_add_hard(solver.get(), 0);
    expect(ipamir_solve(solver.get()) == IPAMIR_ERROR, "a lost solver answers");
    expect(ipamir_val_lit(solver.get(), 1) == 0, "a lost solver has a solution");
    expect(!solver || ipamir_last_error_kind(solver.get()) == expected_fault(),
           "a lost solver forgets why");
    check_unchanged(snapshot.get(), snapshot_solution);
  }

  void expect(bool condition, const char *complaint) {
    if (condition) return;
    std::string error = ipamir_last_error(solver.get());
    if (ipamir_last_error_kind(solver.get()) == IPAMIR_ERROR_INTERNAL)
      throw Mismatch("assertion: " + error);
    throw Mismatch(complaint + (error.empty() ? "" : " (" + error + ")"));
  }

  template <class Function, class... Arguments>
  auto call(Function function, Arguments... arguments) {
    auto result = watched(function, solver.get(), arguments...);
    notice_loss();
    return result;
  }

  template <class Function, class... Arguments>
  void accepted(Function function, Arguments... arguments) {
    expect(call(function, arguments...) == IPAMIR_OK, "a good call is refused");
  }

  // ---- Callbacks ----

  void count_callback() {
    if (std::this_thread::get_id() != caller) std::abort();
    if (outcome.callbacks++ != conditions.throwing_callback) return;
    if (outcome.callbacks % 2) throw std::runtime_error("thrown by the caller");
    throw outcome.callbacks;
  }

  static int terminate(void *state) {
    Runner &runner = *static_cast<Runner *>(state);
    runner.count_callback();
    return runner.outcome.last_polls++ == runner.polls_allowed; // saying it once must be enough
  }

  static void progress(void *state, uint64_t lower_bound, uint64_t cost, int has_solution) {
    Runner &runner = *static_cast<Runner *>(state);
    auto &last = runner.reported;
    runner.count_callback();
    bool improves = lower_bound >= last.lower_bound &&
                    (!last.has_solution || (has_solution && cost <= last.cost));
    last = {lower_bound, cost, bool(has_solution), last.is_monotone && improves};
  }

  void adopt(void *handle) {
    if (!handle && solver && allocations.has_failed()) return notice_loss();
    if (solver) count_statistics();
    solver.reset(handle);
    notice_loss();
    expect(handle, "no solver is made");
    ipamir_set_terminate(handle, this, terminate);
    ipamir_set_progress(handle, this, progress);
    demands = {}, target = {};
    solution.reset();
  }

  // ---- Calls ----

  void perform(const Call &step) {
    const std::string &name = step.name;
    const Numbers &numbers = step.numbers;
    if (conditions.log)
      std::fprintf(conditions.log, "%s\n", text_of(step).c_str()), std::fflush(conditions.log);
    if (name == "solve") return solve(numbers.empty() ? -1 : numbers[0]);
    if (name == "snapshot") return take_snapshot();
    if (name == "prove") return accepted(ipamir_set_option, "proof", fresh_proof_folder().c_str());
    if (name == "trust") return void(is_trusting = true);
    is_edited = true;
    if (name == "option") {
      accepted(ipamir_set_option, step.option.c_str(), step.value.c_str());
    } else if (name == "soft") {
      watched(ipamir_add_soft_lit, solver.get(), numbers[0], numbers[1]);
      reference.bit_of(numbers[0]);
      reference.soft_lits[numbers[0]] = numbers[1];
    } else if (name == "soft_clause") {
      Lits lits = lits_from(numbers, 1);
      uint64_t weight = numbers[0];
      reference.groups.push_back({{reference.clause(lits)}, weight, false, {}});
      lits.push_back(0);
      accepted(ipamir_add_soft_clauses, lits.data(), lits.size(), &weight, 1);
    } else if (name == "group") {
      expect(call(ipamir_new_group, numbers[0]) == int32_t(reference.groups.size()),
             "wrong group number");
      reference.groups.push_back({{}, numbers[0], false, {}});
    } else if (name == "assume") {
      for (int32_t lit : numbers) {
        watched(ipamir_assume, solver.get(), lit);
        reference.bit_of(lit);
        demands.lits.push_back(lit);
      }
    } else if (name == "clear_assumptions") {
      accepted(ipamir_clear_assumptions);
      demands = {}, target = {};
    } else if (name == "target") {
      accepted(ipamir_set_target, *(target = numbers[0]));
    } else if (name == "rebuild") {
      check_proof();
      adopt(rebuilt(solver.get()));
    } else if (name == "hint") {
      Lits lits = lits_from(numbers, 0);
      reference.clause(lits);
      accepted(ipamir_hint_lits, lits.data(), lits.size());
    } else if (name == "clone") {
      check_proof();
      adopt(watched(ipamir_clone, solver.get()));
    } else if (name != "nothing" && numbers.at(0) < Number(reference.groups.size())) {
      edit_group(name, numbers[0], numbers);
    }
    notice_loss();
  }

  void edit_group(const std::string &name, int32_t number, const Numbers &numbers) {
    Group &group = reference.groups[number];
    if (name == "clause") {
      Lits lits = lits_from(numbers, 1);
      group.constraints.push_back(reference.clause(lits));
      lits.push_back(0);
      if (number != IPAMIR_HARD || lits.size() % 3 == 0)
        return accepted(ipamir_add_clauses, number, lits.data(), lits.size());
      for (int32_t lit : lits) watched(ipamir_add_hard, solver.get(), lit);
    } else if (name == "at_most" || name == "at_least") {
      Lits lits;
      std::vector<uint64_t> weights;
      for (size_t index = 2; index + 1 < numbers.size(); index += 2)
        lits.push_back(numbers[index]), weights.push_back(numbers[index + 1]);
      bool is_plain = size_t(std::count(weights.begin(), weights.end(), 1)) == weights.size();
      group.constraints.push_back(reference.sum(lits, weights, numbers[1], name == "at_most"));
      accepted(name == "at_most" ? ipamir_add_at_most : ipamir_add_at_least, number, lits.data(),
               is_plain ? nullptr : weights.data(), lits.size(), numbers[1]);
    } else if (name == "xor") {
      Lits lits = lits_from(numbers, 2);
      group.constraints.push_back(reference.parity(lits, numbers[1]));
      accepted(ipamir_add_xor, number, lits.data(), lits.size(), numbers[1]);
    } else if (name == "weight") {
      accepted(ipamir_set_group_weight, number, group.weight = numbers[1]);
    } else if (name == "enforce") {
      accepted(ipamir_enforce_group, number, group.enforced = numbers[1]);
    } else if (name == "enforce_if") {
      accepted(ipamir_enforce_group_if, number, numbers[1]);
      reference.bit_of(numbers[1]);
      group.conditions.push_back(numbers[1]);
    } else if (name == "assume_group") {
      accepted(ipamir_assume_group, number);
      demands.groups.push_back(number);
    } else if (name == "clear") {
      expect((call(ipamir_clear_group, number) == IPAMIR_OK) == group.conditions.empty(),
             "clearing a group");
      if (group.conditions.empty()) group.constraints.clear();
    } else {
      throw std::invalid_argument("no such call: " + name);
    }
  }

  Call cutting_clause(const Call &cut) {
    if (!solution) return {"nothing", {}};
    Random random{uint64_t(cut.numbers[1])};
    Call clause{"clause", {IPAMIR_HARD}};
    for (int32_t lit : solution->values) {
      bool is_paid = reference.soft_lits.count(lit), is_spared = reference.soft_lits.count(-lit);
      int chance = cut.numbers[0] == CUT_ANY ? 40 : is_spared ? 50 : 0;
      if (is_paid && cut.numbers[0] == CUT_PAID) chance = 100;
      if (random.percent(chance)) clause.numbers.push_back(-lit);
    }
    return clause.numbers.size() > 2 ? clause : Call{"nothing", {}};
  }

  // ---- Answers ----

  // In polls, or -1 if the solve must finish. Some methods take a step for each sum of heavy
  // weights, and Fu-Malik can be exponential on tiny problems.
  long patience() {
    std::string algorithm = ipamir_get_option(solver.get(), "algorithm");
    bool stratifies = std::string(ipamir_get_option(solver.get(), "stratify")) != "0";
    bool counts_sums = stratifies ? algorithm == "pmres" || algorithm == "primal-dual"
                                  : algorithm != "auto";
    if (algorithm != "fu-malik" && !(counts_sums && has_heavy_weight())) return -1;
    // Ticks between polls. Without strata, cores grow long.
    long closest = stratifies ? 20 : algorithm == "fu-malik" ? 200 : 1000;
    long interval = std::stol(ipamir_get_option(solver.get(), "poll_interval"));
    return (algorithm == "fu-malik" ? 2000000 : 10000000) / std::max(closest, interval);
  }

  bool has_heavy_weight() const {
    Number heaviest = 0;
    for (auto [lit, weight] : reference.soft_lits) heaviest = std::max<Number>(heaviest, weight);
    for (const Group &group : reference.groups) heaviest = std::max<Number>(heaviest, group.weight);
    return heaviest > 20;
  }

  void solve(long polls) {
    check_unchanged(solver.get(), solution);
    for (size_t number = 1; number < reference.groups.size(); number++)
      if (reference.groups[number].enforced) demands.groups.push_back(number);
    polls_allowed = polls < 0 ? patience() : polls;
    outcome.last_polls = 0;
    reported = {0, 0, false, true};
    solution.reset();
    is_edited = false;
    int status = watched(ipamir_solve, solver.get());
    expect(status == IPAMIR_ERROR || !callback_threw(), "a callback's exception is swallowed");
    if (status == IPAMIR_ERROR) notice_loss();
    outcome.counts["answers_" + std::to_string(status)]++;
    bool was_stopped = polls_allowed >= 0 && outcome.last_polls > polls_allowed;
    if (was_stopped && polls < 0) outcome.counts["abandoned"]++;
    if (!is_trusting)
      check_answer(status, was_stopped || has_reached_target());
    else if (status == IPAMIR_OPTIMAL || status == IPAMIR_FEASIBLE)
      solution = stated_solution();
    else if (status == IPAMIR_ERROR)
      expect(ipamir_last_error_kind(solver.get()) == IPAMIR_ERROR_OVERFLOW, "an error");
    note_logged_answer(status);
    demands = {}, target = {};
  }

  bool has_reached_target() {
    if (!target) return false;
    // A lower bound past 64 bits is reported as the largest that fits.
    return (reported.has_solution && reported.cost <= *target) || reported.lower_bound > *target ||
           reported.lower_bound == UINT64_MAX;
  }

  void check_answer(int status, bool was_stopped) {
    uint64_t lower_bound = ipamir_lower_bound(solver.get());
    if (status == IPAMIR_OPTIMAL || status == IPAMIR_FEASIBLE) {
      check_solution();
      expect((status == IPAMIR_OPTIMAL) == (lower_bound == solution->cost) ||
                 lower_bound == UINT64_MAX,
             "the status and the bounds disagree");
      expect(reported.has_solution && reported.cost == solution->cost,
             "the last progress is not the answer");
    } else {
      expect(!ipamir_val_obj(solver.get()) && !ipamir_val_lit(solver.get(), 1),
             "a solution without one");
    }
    if (status == IPAMIR_UNSATISFIABLE) return check_blame();
    if (status == IPAMIR_ERROR)
      check_error(was_stopped);
    else
      expect(status == IPAMIR_OPTIMAL || was_stopped, "stopped without being asked");
    expect(reported.is_monotone, "progress goes backwards");
    expect(!reference.cost_below(std::max(lower_bound, reported.lower_bound), demands),
           status == IPAMIR_OPTIMAL ? "the solution is not optimal"
                                    : "the lower bound is too high");
    check_premises(lower_bound);
  }

  void check_premises(uint64_t lower_bound) {
    Demands premises{listed(ipamir_bound_assumptions, solver.get()),
                     listed(ipamir_bound_groups, solver.get())};
    expect(includes(demands.lits, premises.lits) && includes(demands.groups, premises.groups),
           "the lower bound rests on what was not assumed");
    if (includes(premises.lits, demands.lits) && includes(premises.groups, demands.groups)) return;
    expect(!reference.cost_below(lower_bound, premises), "the lower bound needs more assumptions");
    outcome.counts["bounds_on_fewer_assumptions"] += lower_bound > 0;
  }

  void check_error(bool was_stopped) {
    int kind = ipamir_last_error_kind(solver.get());
    if (kind == IPAMIR_ERROR_OVERFLOW) {
      expect(reference.is_feasible(demands), "an overflow without a solution");
      return expect(was_stopped || !reference.cost_below(MAX_COST + 1, demands),
                    "a needless overflow");
    }
    // A method may say that its library had no memory to load.
    expect(kind == IPAMIR_ERROR_SEARCH && allocations.has_failed(), "an error");
    outcome.counts["refusals"]++;
  }

  Solution stated_solution() {
    Solution found;
    for (int32_t variable : reference.variables) {
      int32_t value = ipamir_val_lit(solver.get(), variable);
      expect(std::abs(value) == variable && ipamir_val_lit(solver.get(), -variable) == value,
             "a bad value");
      found.values.push_back(value);
    }
    found.cost = ipamir_val_obj(solver.get());
    return found;
  }

  void check_solution() {
    Solution found = stated_solution();
    Assignment assignment = 0;
    for (int32_t value : found.values)
      if (value > 0) assignment |= reference.bit_of(value);
    expect(reference.is_solution(assignment, demands), "the model is not a solution");
    expect(reference.cost(assignment) == found.cost, "the model does not have the stated cost");
    for (auto [lit, weight] : reference.soft_lits)
      if (weight && reference.is_true(lit, assignment)) found.violated_lits.push_back(lit);
    for (size_t number = 1; number < reference.groups.size(); number++)
      if (reference.groups[number].weight && !reference.groups[number].holds(assignment))
        found.violated_groups.push_back(number);
    solution = found;
    if (found.cost % 2) check_violated(solver.get());
  }

  void check_violated(void *answer) {
    expect(listed(ipamir_violated_lits, answer) == solution->violated_lits,
           "wrong violated literals");
    expect(listed(ipamir_violated_groups, answer) == solution->violated_groups,
           "wrong violated groups");
  }

  void check_blame() {
    Demands blamed{listed(ipamir_failed_assumptions, solver.get()),
                   listed(ipamir_failed_groups, solver.get())};
    expect(includes(demands.lits, blamed.lits) && includes(demands.groups, blamed.groups),
           "what is blamed was not assumed");
    expect(!reference.is_feasible(demands), "a feasible query is called infeasible");
    expect(!reference.is_feasible(blamed), "what is blamed has a solution");
  }

  void check_unchanged(void *answer, const std::optional<Solution> &expected) {
    if (!expected) return;
    Lits values = expected->values;
    ipamir_val_lits(answer, values.data(), values.data(), values.size());
    expect(values == expected->values && ipamir_val_obj(answer) == expected->cost,
           "an answer has changed");
  }

  void take_snapshot() {
    check_unchanged(snapshot.get(), snapshot_solution);
    Handle taken(call(ipamir_snapshot));
    expect(taken || allocations.has_failed(), "no snapshot is made");
    if (!taken) return;
    snapshot = std::move(taken);
    snapshot_solution = solution;
    check_unchanged(snapshot.get(), solution);
    if (solution && !is_edited && !is_trusting) check_violated(snapshot.get());
  }

  Lits listed(size_t (*function)(void *, int32_t *, size_t), void *answer) {
    Lits items(function(answer, nullptr, 0));
    function(answer, items.data(), items.size());
    std::sort(items.begin(), items.end());
    return items;
  }

  void count_statistics() {
    std::vector<uint64_t> values(ipamir_statistics(solver.get(), nullptr, 0));
    ipamir_statistics(solver.get(), values.data(), values.size());
    for (size_t index = 0; index < values.size(); index++)
      outcome.counts[ipamir_statistic_name(index)] += values[index];
  }
};

} // namespace

Outcome run(const Script &script, const Conditions &conditions) {
  return Runner(conditions).run(script);
}

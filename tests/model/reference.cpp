#include "reference.h"

#include <algorithm>
#include <stdexcept>

namespace {

// Tries both values of each variable in turn. A constraint is judged once all its variables have
// values, and a branch ends when it breaks a hard one or has already paid the limit.
class Search {
public:
  Search(size_t variables, Number limit) : due(variables + 1), limit(limit) {}

  void add_hard(const Constraint &constraint) {
    due[depth_of(constraint)].push_back({&constraint, HARD});
  }

  void add_soft(const std::vector<Constraint> &constraints, Number weight) {
    if (weight == 0) return;
    for (const Constraint &constraint : constraints)
      due[depth_of(constraint)].push_back({&constraint, weights.size()});
    weights.push_back(weight);
    is_paid.push_back(false);
  }

  std::optional<Number> explore(size_t depth = 0, Assignment assignment = 0, Number cost = 0) {
    size_t paid_before = paid.size();
    bool is_open = cost < limit;
    for (auto [constraint, group] : due[depth]) {
      if (!is_open) break;
      if (constraint->holds(assignment) || (group != HARD && is_paid[group])) continue;
      is_open = group != HARD && (cost += weights[group]) < limit;
      if (is_open) is_paid[group] = true, paid.push_back(group);
    }
    if (is_open) {
      if (depth + 1 == due.size()) return cost;
      for (Assignment value : {0, 1})
        if (auto found = explore(depth + 1, assignment | value << depth, cost)) return found;
    }
    for (; paid.size() > paid_before; paid.pop_back()) is_paid[paid.back()] = false;
    return std::nullopt;
  }

private:
  static constexpr size_t HARD = SIZE_MAX;
  std::vector<std::vector<std::pair<const Constraint *, size_t>>> due;
  std::vector<Number> weights;
  std::vector<char> is_paid;
  std::vector<size_t> paid;
  Number limit;

  static size_t depth_of(const Constraint &constraint) {
    Assignment used = constraint.positive | constraint.negative;
    for (const auto &term : constraint.terms) used |= term.bit;
    return used ? 64 - __builtin_clzll(used) : 0;
  }
};

} // namespace

bool Constraint::holds(Assignment assignment) const {
  if ((assignment & positive) | (~assignment & negative)) return true;
  Number total = 0;
  for (const Term &term : terms)
    if ((assignment & term.bit) == term.value) total += term.weight;
  return is_parity ? total % 2 == bound : total <= bound;
}

bool Group::holds(Assignment assignment) const {
  return std::all_of(constraints.begin(), constraints.end(),
                     [&](const Constraint &constraint) { return constraint.holds(assignment); });
}

Assignment Reference::bit_of(int32_t lit) {
  size_t place = std::find(variables.begin(), variables.end(), std::abs(lit)) - variables.begin();
  if (place == 63) throw std::runtime_error("too many variables for exhaustive search");
  if (place == variables.size()) variables.push_back(std::abs(lit));
  return Assignment(1) << place;
}

bool Reference::is_true(int32_t lit, Assignment assignment) {
  return bool(assignment & bit_of(lit)) == (lit > 0);
}

Constraint Reference::clause(const std::vector<int32_t> &lits) {
  Constraint constraint;
  for (int32_t lit : lits) (lit > 0 ? constraint.positive : constraint.negative) |= bit_of(lit);
  return constraint;
}

Constraint Reference::sum(const std::vector<int32_t> &lits, const std::vector<uint64_t> &weights,
                          Number bound, bool at_most) {
  Number sign = at_most ? 1 : -1;
  Constraint constraint;
  constraint.bound = sign * bound;
  for (size_t index = 0; index < lits.size(); index++) {
    Assignment bit = bit_of(lits[index]);
    constraint.terms.push_back({bit, lits[index] > 0 ? bit : 0, sign * weights[index]});
  }
  return constraint;
}

Constraint Reference::parity(const std::vector<int32_t> &lits, bool is_odd) {
  Constraint constraint = sum(lits, std::vector<uint64_t>(lits.size(), 1), is_odd, true);
  constraint.is_parity = true;
  return constraint;
}

std::vector<Constraint> Reference::required(const Demands &demands) {
  std::vector<Constraint> constraints = groups[0].constraints;
  for (int32_t lit : demands.lits) constraints.push_back(clause({lit}));
  for (int32_t group : demands.groups)
    for (const Constraint &constraint : groups[group].constraints)
      constraints.push_back(constraint);
  for (const Group &group : groups)
    for (int32_t condition : group.conditions)
      for (Constraint constraint : group.constraints) {
        (condition > 0 ? constraint.negative : constraint.positive) |= bit_of(condition);
        constraints.push_back(constraint);
      }
  return constraints;
}

bool Reference::is_solution(Assignment assignment, const Demands &demands) {
  Group all;
  all.constraints = required(demands);
  return all.holds(assignment);
}

Number Reference::cost(Assignment assignment) {
  Number total = 0;
  for (auto [lit, weight] : soft_lits) total += is_true(lit, assignment) ? weight : 0;
  for (const Group &group : groups) total += group.holds(assignment) ? 0 : group.weight;
  return total;
}

std::optional<Number> Reference::cost_below(Number limit, const Demands &demands) {
  std::vector<Constraint> hard = required(demands);
  std::vector<std::vector<Constraint>> units;
  for (auto [lit, weight] : soft_lits) units.push_back({clause({-lit})});
  Search search(variables.size(), limit);
  for (const Constraint &constraint : hard) search.add_hard(constraint);
  auto unit = units.begin();
  for (auto [lit, weight] : soft_lits) search.add_soft(*unit++, weight);
  for (const Group &group : groups) search.add_soft(group.constraints, group.weight);
  return search.explore();
}

bool Reference::is_feasible(const Demands &demands) {
  return cost_below(Number(1) << 100, demands).has_value();
}

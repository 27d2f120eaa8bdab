// The lower bound that a sum of constraints gives to the objective, kept up to date as either
// changes. So a query costs only as much as its sum differs from the last one's.
#pragma once

#include <map>

#include "propagator.h"

namespace checker {

// A log builds each sum from an earlier one, by changing the factor of one constraint.
class Certificates {
public:
  using Factors = std::map<uint64_t, Number>; // by the label of the constraint

  uint32_t add(uint32_t earlier, uint64_t label, Number change) {
    nodes.push_back({earlier, label, std::move(change)});
    return uint32_t(nodes.size() - 1);
  }

  // What must be added to the first to make the second. Number 0 is the empty sum.
  void add_difference(uint32_t from, uint32_t to, Factors &factors) const {
    while (from != to) {
      uint32_t &later = from > to ? from : to;
      if (from > to) factors[nodes[later].label] -= nodes[later].change;
      else factors[nodes[later].label] += nodes[later].change;
      later = nodes[later].earlier;
    }
  }

private:
  struct Node {
    uint32_t earlier;
    uint64_t label;
    Number change;
  };
  std::vector<Node> nodes{1};
};

// It has the objective less the sum, by variable. No solution costs less than the least of that.
class Ledger {
public:
  std::unordered_map<uint64_t, Number> factors; // by label; all are positive

  void add_cost(const Number &cost) { least += cost; }

  void add_cost(const Number &cost, Literal literal) {
    Entry &entry = entry_of(literal);
    least -= entry.least();
    if (literal % 2) least += cost, entry.rise -= cost;
    else entry.rise += cost;
    least += entry.least();
  }

  void change_factor(uint64_t label, const Constraint &constraint, const Number &change) {
    int sign = (factors[label] += change).sign();
    require(sign >= 0, "a certificate has a negative factor");
    if (sign == 0) factors.erase(label);
    for (const Term &term : constraint.terms) add_cost(-change * term.coefficient, term.literal);
    add_cost(change * constraint.degree);
  }

  // Under the propagator's facts and these assumptions. `binding` gets those of either on which
  // the bound rests, if it is given.
  Number bound(const Propagator &propagator, const Literals &assumptions,
               std::vector<Term> *binding) {
    for (; fact_count < propagator.root_size(); fact_count++) fix(propagator.trail[fact_count]);
    Literals assumed;
    for (Literal literal : assumptions)
      if (entry_of(literal).value == 0) fix(literal), assumed.push_back(literal);
    Number bound = least;
    for (uint32_t variable = 0; binding && variable < entries.size(); variable++) {
      const Entry &entry = entries[variable];
      if (entry.value && entry.value == entry.rise.sign())
        binding->push_back({entry.rise * entry.value, 2 * variable + (entry.value < 0)});
    }
    for (Literal literal : assumed) set_value(entry_of(literal), 0);
    return bound;
  }

private:
  struct Entry {
    Number rise;   // from false to true
    int value = 0; // 1 or -1 if it is fixed
    Number least() const { return value > 0 || (value == 0 && rise.sign() < 0) ? rise : 0; }
  };
  std::vector<Entry> entries;
  Number least;
  size_t fact_count = 0;

  Entry &entry_of(Literal literal) {
    if (literal / 2 >= entries.size()) entries.resize(literal / 2 + 1);
    return entries[literal / 2];
  }

  void set_value(Entry &entry, int value) {
    least -= entry.least();
    entry.value = value;
    least += entry.least();
  }

  void fix(Literal literal) { set_value(entry_of(literal), literal % 2 ? -1 : 1); }
};

} // namespace checker

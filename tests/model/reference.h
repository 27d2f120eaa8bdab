// What the calls so far mean, solved by exhaustive search. It shares nothing with the engine.
#pragma once

#include <map>
#include <optional>

#include "script.h"

using Assignment = uint64_t; // one bit for each variable, in order of first use

// Holds if one of its literals is true, or else if its true terms weigh at most `bound`. With
// `is_parity`, their weight must instead be odd or even as `bound` is.
struct Constraint {
  Assignment positive = 0, negative = 0;
  struct Term {
    Assignment bit, value;
    Number weight;
  };
  std::vector<Term> terms;
  Number bound = -1;
  bool is_parity = false;

  bool holds(Assignment assignment) const;
};

struct Group {
  std::vector<Constraint> constraints;
  Number weight = 0;
  bool enforced = false;
  std::vector<int32_t> conditions;

  bool holds(Assignment assignment) const;
};

// What one query requires besides the hard clauses.
struct Demands {
  std::vector<int32_t> lits, groups;
};

class Reference {
public:
  std::vector<int32_t> variables;
  std::vector<Group> groups{1}; // group 0 is the hard clauses
  std::map<int32_t, Number> soft_lits;

  Assignment bit_of(int32_t lit);
  bool is_true(int32_t lit, Assignment assignment);
  Constraint clause(const std::vector<int32_t> &lits);
  Constraint sum(const std::vector<int32_t> &lits, const std::vector<uint64_t> &weights,
                 Number bound, bool at_most);
  Constraint parity(const std::vector<int32_t> &lits, bool is_odd);

  bool is_solution(Assignment assignment, const Demands &demands);
  Number cost(Assignment assignment);
  // The cost of some solution that is cheaper than `limit`, if there is one.
  std::optional<Number> cost_below(Number limit, const Demands &demands);
  bool is_feasible(const Demands &demands);

private:
  std::vector<Constraint> required(const Demands &demands);
};

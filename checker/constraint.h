// Linear constraints over literals, and the rules of cutting planes.
#pragma once

#include <optional>
#include <stdexcept>

#include "number.h"

namespace checker {

// Why a file or a proof is not accepted.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char *otherwise) {
  if (!condition) throw Refusal(otherwise);
}

// In a catch block: throws again, and says where it was.
[[noreturn]] inline void refuse_at(const std::string &place) {
  try {
    throw;
  } catch (const Refusal &refusal) {
    throw Refusal(place + ": " + refusal.what());
  } catch (const std::bad_alloc &) {
    throw Refusal(place + ": it is too large to check in the memory that there is");
  }
}

// Literal 2v is variable v, and 2v + 1 its negation.
using Literal = uint32_t;
using Literals = std::vector<Literal>;
using Values = std::vector<int8_t>; // by literal: 1 true, -1 false, 0 free
constexpr uint32_t MOST_VARIABLES = 1u << 27;

struct Term {
  Number coefficient;
  Literal literal;
};

// The coefficients of the true literals add up to at least the degree. They are positive, and no
// variable is there twice.
struct Constraint {
  std::vector<Term> terms;
  Number degree;

  // Negative if it is violated. A free literal with a greater coefficient must be true.
  Number slack(const Values &values) const {
    Number slack = -degree;
    for (const Term &term : terms)
      if (values[term.literal] >= 0) slack += term.coefficient;
    return slack;
  }

  Constraint negation() const {
    Constraint result{terms, 1 - degree};
    for (Term &term : result.terms) term.literal ^= 1, result.degree += term.coefficient;
    return result;
  }

  bool is_trivial() const { return degree.sign() <= 0; }
  bool is_contradiction() const { return negation().is_trivial(); }

  void divide(const Number &divisor) {
    require(divisor.sign() > 0, "a divisor must be positive");
    for (Term &term : terms) term.coefficient = term.coefficient.divided_upwards(divisor);
    degree = degree.divided_upwards(divisor);
  }

  void saturate() {
    if (is_trivial()) terms.clear();
    for (Term &term : terms)
      if (term.coefficient > degree) term.coefficient = degree;
  }

  // Takes the chosen terms to be true.
  template <class Choice> void weaken(Choice is_chosen) {
    auto leaves = [&](const Term &term) {
      return is_chosen(term) && (degree -= term.coefficient, true);
    };
    terms.erase(std::remove_if(terms.begin(), terms.end(), leaves), terms.end());
  }
};

// Adds up terms and constraints, and says that the total is at least 0.
class Sum {
public:
  void add(const Number &constant) { this->constant += constant; }

  void add(const Number &coefficient, Literal literal) {
    if (literal / 2 >= entries.size()) entries.resize(literal / 2 + 1);
    Entry &entry = entries[literal / 2];
    if (!entry.is_listed) entry.is_listed = true, variables.push_back(literal / 2);
    if (literal & 1) {
      entry.coefficient -= coefficient;
      constant += coefficient;
    } else {
      entry.coefficient += coefficient;
    }
  }

  void add(const Constraint &constraint, const Number &factor = 1) {
    require(factor.sign() >= 0, "a factor must not be negative");
    bool is_one = factor == 1;
    for (const Term &term : constraint.terms)
      is_one ? add(term.coefficient, term.literal) : add(factor * term.coefficient, term.literal);
    constant -= factor * constraint.degree;
  }

  // And begins again from 0.
  Constraint take() {
    Constraint result{{}, -constant};
    result.terms.reserve(variables.size());
    for (uint32_t variable : variables) {
      Number coefficient = std::move(entries[variable].coefficient);
      entries[variable] = {};
      if (coefficient.sign() < 0) {
        result.degree -= coefficient;
        result.terms.push_back({-coefficient, 2 * variable + 1});
      } else if (coefficient.sign() > 0) {
        result.terms.push_back({std::move(coefficient), 2 * variable});
      }
    }
    variables.clear();
    constant = 0;
    return result;
  }

private:
  struct Entry {
    Number coefficient; // of the variable itself
    bool is_listed = false;
  };
  std::vector<Entry> entries;
  std::vector<uint32_t> variables;
  Number constant;
};

// A repeated literal counts once.
inline Constraint clause_of(Literals literals, Sum &sum) {
  std::sort(literals.begin(), literals.end());
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  for (Literal literal : literals) sum.add(1, literal);
  sum.add(-1);
  return sum.take();
}

// What a proof shows: the least cost lies between the bounds. A missing one is infinite, so there
// is no solution if the lower one is missing.
struct Bounds {
  std::optional<Number> lower, upper;
};

} // namespace checker

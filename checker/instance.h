// The problem that a log has stated so far, and its latest solution. A new solution is checked
// against just the constraints that it may have broken.
#pragma once

#include "constraint.h"

namespace checker {

class Instance {
public:
  std::vector<Number> weights; // by literal: the cost when it is true
  Number cost;                 // of the solution

  // A new variable, with this literal true.
  void add_variable(Literal literal) {
    size_t size = std::max(values.size(), size_t(literal | 1) + 1);
    values.resize(size), weights.resize(size), users.resize(size);
    values[literal] = 1, values[literal ^ 1] = -1;
  }

  // Not those that the proof defines.
  bool has(Literal literal) const { return literal < values.size() && values[literal]; }
  bool holds(Literal literal) const { return has(literal) && values[literal] > 0; }

  void add_clause(const Literals &clause) {
    for (Literal literal : clause) note_use(literal);
    literals.insert(literals.end(), clause.begin(), clause.end());
    add_entry(nullptr);
  }

  void add_row(const Constraint &row) {
    for (const Term &term : row.terms) note_use(term.literal);
    add_entry(std::make_unique<Constraint>(row));
  }

  size_t size() const { return entries.size(); }

  Constraint constraint(size_t number, Sum &scratch) const {
    if (entries[number].row) return *entries[number].row;
    return clause_of({first_of(number), first_of(number + 1)}, scratch);
  }

  // Returns by how much it rose.
  Number set_weight(Literal literal, const Number &weight) {
    require_known(literal);
    Number rise = weight - weights[literal];
    weights[literal] = weight;
    if (holds(literal)) cost += rise;
    return rise;
  }

  void make_true(Literal literal) {
    require_known(literal);
    if (holds(literal)) return;
    values[literal] = 1, values[literal ^ 1] = -1;
    cost += weights[literal] - weights[literal ^ 1];
    for (uint32_t number : users[literal ^ 1]) doubt(number);
  }

  void check_solution() {
    for (uint32_t number : doubted) {
      Entry &entry = entries[number];
      entry.is_doubted = false;
      if (entry.row ? entry.row->slack(values).sign() < 0
                    : std::none_of(first_of(number), first_of(number + 1),
                                   [&](Literal literal) { return holds(literal); }))
        throw Refusal("the solution violates constraint " + std::to_string(number + 1));
    }
    doubted.clear();
  }

  void require_known(Literal literal) const {
    require(has(literal), "the problem has a variable that the proof has defined");
  }

private:
  struct Entry {
    size_t end; // of its literals, if it is a clause
    std::unique_ptr<Constraint> row;
    bool is_doubted = false;
  };
  Values values;
  Literals literals;
  std::vector<Entry> entries;
  std::vector<std::vector<uint32_t>> users; // by literal
  std::vector<uint32_t> doubted;

  const Literal *first_of(size_t number) const {
    return literals.data() + (number ? entries[number - 1].end : 0);
  }

  void note_use(Literal literal) {
    require_known(literal);
    users[literal].push_back(uint32_t(entries.size()));
  }

  void add_entry(std::unique_ptr<Constraint> row) {
    require(entries.size() < UINT32_MAX, "the constraints are too many");
    entries.push_back({literals.size(), std::move(row)});
    doubt(uint32_t(entries.size() - 1));
  }

  void doubt(uint32_t number) {
    if (!entries[number].is_doubted) doubted.push_back(number);
    entries[number].is_doubted = true;
  }
};

} // namespace checker

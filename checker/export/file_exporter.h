// An export whose problem is the user's own file. What the log states is not taken on trust: its
// clauses are left out, as the file's propagate as much, and its rows are derived from the file's.
#pragma once

#include "../problem.h"
#include "exporter.h"

namespace checker {

// The solver's encoding has variables that the file lacks, so only it can be certified.
struct OtherProblem : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class FileExporter : public Exporter {
public:
  // `spellings` names the solver's variables 1, 2, 3... If it is empty they are x1, x2, x3...
  FileExporter(const ipamir_stream &stream, uint64_t size, Problem &problem,
               std::vector<std::string> spellings)
      : Exporter(stream, size), problem(problem), spellings(std::move(spellings)) {
    has_objective = problem.has_objective;
    cover_variables();
    for (const Constraint &constraint : problem.constraints) state_original(constraint);
    problem.constraints.clear();
    for (const Term &term : problem.objective.terms)
      Log::state_weight(term.literal, term.coefficient);
    constant_cost = cost_offset = -problem.objective.degree;
    instance.cost += constant_cost;
    ledger.add_cost(constant_cost);
  }

private:
  Problem &problem;
  std::vector<std::string> spellings;
  size_t blockers_used = 0, last_source = 0;
  std::vector<std::unique_ptr<Row>> originals;       // that are not clauses
  std::vector<std::vector<uint32_t>> originals_with; // by literal
  std::vector<Number> logged_weights;

  void cover_variables() {
    while (names.size() < problem.names.size()) {
      require(names.size() == propagator.values.size() / 2, "a variable is stated too late");
      Log::state_variable(0);
      names.push_back(problem.names[names.size()]);
      while (names.back().rfind(defined_prefix, 0) == 0) defined_prefix += '_';
    }
    originals_with.resize(2 * names.size()), logged_weights.resize(2 * names.size());
  }

  void state_original(const Constraint &constraint) {
    Literals clause;
    for (const Term &term : constraint.terms)
      if (term.coefficient == 1) clause.push_back(term.literal);
    if (constraint.degree == 1 && clause.size() == constraint.terms.size())
      return Log::state_clause(std::move(clause));
    for (const Term &term : constraint.terms)
      originals_with[term.literal].push_back(uint32_t(originals.size()));
    originals.push_back(Log::state_row({{}, constraint}));
  }

  Literal state_variable(uint64_t number) override {
    if (number == 0 ? blockers_used == problem.blockers.size()
                    : !spellings.empty() && number > spellings.size())
      throw OtherProblem("the solver needed further variables to state it");
    Literal literal = number == 0         ? problem.blockers[blockers_used++]
                      : spellings.empty() ? problem.literal_named("x" + std::to_string(number))
                                          : problem.literal_named(spellings[number - 1]);
    cover_variables();
    instance.make_true(literal ^ 1);
    return literal;
  }

  void state_clause(Literals) override {}

  // The file's objective has only the difference between a variable's two weights.
  void state_weight(Literal literal, const Number &weight) override {
    require(literal < logged_weights.size(), "a defined variable has a weight");
    cost_offset += std::min(logged_weights[literal], logged_weights[literal ^ 1]);
    logged_weights[literal] = weight;
    cost_offset -= std::min(logged_weights[literal], logged_weights[literal ^ 1]);
  }

  // Rows come in the file's order, so the search begins at the last one's source.
  std::unique_ptr<Row> state_row(const Claim &claim) override {
    require(!claim.body.terms.empty() && claim.body.terms[0].literal < originals_with.size(),
            "a row is not over the file's variables");
    const std::vector<uint32_t> &sources = originals_with[claim.body.terms[0].literal];
    size_t first = std::upper_bound(sources.begin(), sources.end(), last_source) - sources.begin();
    for (size_t count = 0; count < sources.size(); count++) {
      last_source = sources[(first + count) % sources.size()];
      if (auto row = derive_row(claim, *originals[last_source])) return row;
    }
    throw Refusal("a row follows from no constraint of the file");
  }

  // It is the source without the literals that must be true, saturated and divided.
  std::unique_ptr<Row> derive_row(const Claim &claim, const Row &source) {
    std::unordered_map<Literal, const Number *> kept;
    for (const Term &term : claim.body.terms) kept[term.literal] = &term.coefficient;
    Constraint rest = source;
    rest.weaken([&](const Term &term) { return !kept.count(term.literal); });
    rest.saturate();
    if (rest.terms.size() != kept.size()) return nullptr;
    derivation.begin(claim);
    derivation.add(source, 1), derivation.saturate();
    derivation.add_negation(
        rest.terms[0].coefficient.divided_upwards(*kept[rest.terms[0].literal]));
    derivation.end_sum();
    return derivation.end();
  }
};

} // namespace checker

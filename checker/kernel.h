// Checks a proof in VeriPB's kernel format. Every step says how it follows, so nothing is searched.
#pragma once

#include <deque>
#include <set>

#include "problem.h"

namespace checker {

class Kernel {
public:
  Kernel(Problem &problem, const ipamir_stream &proof) : problem(problem), words(proof, '%') {}

  Bounds check() {
    try {
      read_header();
      for (step = 1; !words.accept("output"); step++) check_step();
      return check_conclusion();
    } catch (...) {
      refuse_at("step " + std::to_string(step) + ", line " + std::to_string(line) +
                " of the proof");
    }
  }

private:
  struct Uses {
    uint64_t count = 0, last = 0; // of the constraints that have had a literal
  };

  Problem &problem;
  Words words;
  uint64_t step = 0, line = 1;
  std::vector<std::unique_ptr<Constraint>> database; // by number; null once it is deleted
  size_t input_count = 0;
  std::vector<Uses> uses;
  Values values;
  Literals trail;
  Sum sum;
  std::optional<Number> best;    // the cost of the cheapest logged solution
  std::set<size_t> improvements; // the constraints that those added

  // ---- The database ----

  void cover_variables() {
    values.resize(2 * problem.names.size());
    uses.resize(values.size());
  }

  void add(Constraint constraint) {
    for (const Term &term : constraint.terms)
      uses[term.literal] = {uses[term.literal].count + 1, database.size()};
    database.push_back(std::make_unique<Constraint>(std::move(constraint)));
  }

  size_t number_of(const Number &number) const {
    require(number.is_word() && uint64_t(number.word()) < database.size() &&
                database[number.word()],
            "it names a constraint that does not exist");
    return number.word();
  }

  const Constraint &read_reference() { return *database[number_of(words.number())]; }

  Literal read_literal() {
    Literal literal = problem.read_literal(words);
    cover_variables();
    return literal;
  }

  Constraint read_constraint() {
    problem.read_terms(words, sum);
    cover_variables();
    words.expect(">=");
    sum.add(-words.number());
    return sum.take();
  }

  // By adding literal axioms.
  bool implies(const Constraint &premise, const Constraint &conclusion) {
    sum.add(premise);
    sum.add(conclusion.negation());
    return sum.take().is_contradiction();
  }

  // ---- Propagation ----

  void assign(Literal literal) {
    require(values[literal] == 0, "a variable is given twice");
    values[literal] = 1, values[literal ^ 1] = -1;
    trail.push_back(literal);
  }

  void clear_assignment() {
    for (Literal literal : trail) values[literal] = values[literal ^ 1] = 0;
    trail.clear();
  }

  // False if it is violated.
  bool propagate(const Constraint &constraint) {
    Number slack = constraint.slack(values);
    if (slack.sign() < 0) return false;
    for (const Term &term : constraint.terms)
      if (values[term.literal] == 0 && term.coefficient > slack) assign(term.literal);
    return true;
  }

  // ---- Steps ----

  void read_header() {
    for (const char *word : {"pseudo-Boolean", "proof", "version", "3.0", "f"}) words.expect(word);
    line = words.line;
    input_count = problem.constraints.size();
    if (Number count = words.number(); !(count == int64_t(input_count)))
      throw Refusal("it is for a problem of " + count.text() + " constraints, but this one has " +
                    std::to_string(input_count));
    words.expect(";");
    cover_variables();
    database.emplace_back();
    for (Constraint &constraint : problem.constraints) add(std::move(constraint));
    for (const Term &term : problem.objective.terms) // so that no `red` defines it
      uses[term.literal].count = uses[term.literal ^ 1].count = UINT32_MAX;
  }

  void check_step() {
    line = words.line;
    if (words.accept("pbc")) check_contradiction();
    else if (words.accept("red")) check_definition();
    else if (words.accept("soli")) check_improvement();
    else if (words.accept("deld")) delete_derived();
    else check_implication();
    words.expect(";");
  }

  void check_implication() {
    line = words.line;
    if (words.accept("rup")) check_propagation();
    else if (words.accept("pol")) check_arithmetic();
    else words.refuse("a rule");
  }

  void check_propagation() {
    Constraint claim = read_constraint(), negation = claim.negation();
    words.expect(":");
    while (propagate(words.accept("~") ? negation : read_reference()))
      require(!words.is(";"), "its hints lead to no conflict");
    clear_assignment();
    add(std::move(claim));
  }

  // Each entry of the stack is a list of multiples, which are added up only when that is needed.
  // So a long chain of additions takes linear time.
  void check_arithmetic() {
    struct Multiple {
      const Constraint *constraint;
      Number factor;
    };
    std::vector<Multiple> multiples;
    std::vector<size_t> starts; // of the stack's entries
    std::deque<Constraint> made;
    auto push = [&](const Constraint &constraint) {
      starts.push_back(multiples.size());
      multiples.push_back({&constraint, 1});
    };
    auto top = [&] { return require(!starts.empty(), "an operand is missing"), starts.back(); };
    auto add_up_top = [&]() -> Constraint & {
      for (size_t first = top(); multiples.size() > first; multiples.pop_back())
        sum.add(*multiples.back().constraint, multiples.back().factor);
      starts.pop_back();
      push(made.emplace_back(sum.take()));
      return made.back();
    };
    while (!words.is(";")) {
      if (words.accept("+")) {
        top(), starts.pop_back(), top();
      } else if (words.accept("s")) {
        add_up_top().saturate();
      } else if (!words.is_number()) {
        Literal literal = read_literal();
        if (literal % 2 == 0 && words.accept("w"))
          add_up_top().weaken([&](const Term &term) { return term.literal / 2 == literal / 2; });
        else push(made.emplace_back(Constraint{{{1, literal}}, 0}));
      } else if (Number number = words.number(); words.accept("d")) {
        add_up_top().divide(number);
      } else if (words.accept("*")) {
        require(number.sign() >= 0, "a factor must not be negative");
        for (size_t index = top(); index < multiples.size(); index++)
          multiples[index].factor = multiples[index].factor * number;
      } else {
        push(*database[number_of(number)]);
      }
    }
    require(starts.size() == 1, "it does not leave one constraint");
    add(std::move(add_up_top()));
  }

  void check_contradiction() {
    Constraint claim = read_constraint();
    words.expect(":"), words.expect("subproof");
    size_t first = database.size();
    add(claim.negation());
    while (!words.accept("qed")) check_implication(), words.expect(";");
    words.accept("pbc"), words.expect(":");
    require(read_reference().is_contradiction(), "its subproof ends in no contradiction");
    for (size_t number = first; number < database.size(); number++) database[number].reset();
    add(std::move(claim));
  }

  // Redundance, for one half of a definition: a solution that breaks it is mended by the witness.
  void check_definition() {
    Constraint claim = read_constraint(), negation = claim.negation();
    words.expect(":");
    Literal witness = read_literal();
    require(witness % 2 == 0, "a witness maps a variable");
    words.expect("->");
    if (!words.accept("1")) words.expect("0"), witness++;
    words.expect(":"), words.expect("subproof"), words.expect("qed");
    auto mended = [&](Constraint constraint) {
      for (Term &term : constraint.terms)
        if (term.literal == (witness ^ 1)) term.coefficient = 0;
      constraint.weaken([&](const Term &term) { return term.literal / 2 == witness / 2; });
      return constraint;
    };
    require(mended(claim).is_trivial(), "its witness does not satisfy it");
    Uses harmed = uses[witness ^ 1];
    require(harmed.count == 0 || (harmed.count == 1 && database[harmed.last] &&
                                  implies(negation, mended(*database[harmed.last]))),
            "its witness may harm another constraint, or the objective");
    database.emplace_back(); // the number of its negation
    add(std::move(claim));
  }

  void delete_derived() {
    while (!words.is(";")) {
      size_t number = number_of(words.number());
      require(number > input_count && !improvements.count(number), "it deletes a core constraint");
      database[number].reset();
    }
  }

  // ---- Solutions ----

  // Of the constraints below that number. Variables that are left open are false.
  Number cost_of_solution(size_t end) {
    for (Literal literal = 0; literal < values.size(); literal += 2)
      if (values[literal] == 0) assign(literal + 1);
    for (size_t number = 1; number < end; number++)
      if (database[number] && database[number]->slack(values).sign() < 0)
        throw Refusal("the solution violates constraint " + std::to_string(number));
    Number cost = problem.objective.slack(values);
    clear_assignment();
    return cost;
  }

  void read_assignment() {
    while (!words.is(";")) assign(read_literal());
  }

  void check_improvement() {
    require(problem.has_objective, "the problem has no objective");
    read_assignment();
    best = cost_of_solution(database.size()); // which includes that it beats the last one
    improvements.insert(database.size());
    add(cost_at_least(*best).negation());
  }

  Constraint cost_at_least(const Number &cost) const {
    return {problem.objective.terms, problem.objective.degree + cost};
  }

  // ---- The end ----

  std::optional<Number> read_bound() {
    if (words.accept("INF")) return {};
    return words.number();
  }

  void check_lower_bound(const std::optional<Number> &bound) {
    words.expect(":");
    const Constraint &reason = read_reference();
    require(!best || (bound && *bound <= *best), "a logged solution is below the lower bound");
    require(reason.is_contradiction() || (bound && implies(reason, cost_at_least(*bound))),
            "the lower bound does not follow");
  }

  Number read_solution() {
    if (best && words.is(";")) return *best;
    words.expect(":");
    read_assignment();
    return cost_of_solution(input_count + 1);
  }

  Bounds check_conclusion() {
    Bounds bounds{-problem.objective.degree, {}};
    words.expect("NONE"), words.expect(";");
    line = words.line;
    words.expect("conclusion");
    if (words.accept("BOUNDS")) {
      check_lower_bound(bounds.lower = read_bound());
      bounds.upper = read_bound();
      require(!bounds.upper || read_solution() <= *bounds.upper,
              "the solution costs more than the upper bound");
    } else if (words.accept("UNSAT")) {
      check_lower_bound(bounds.lower = std::nullopt);
    } else if (words.accept("SAT")) {
      bounds.upper = read_solution();
    } else {
      words.expect("NONE");
    }
    for (const char *word : {";", "end", "pseudo-Boolean", "proof", ";"}) words.expect(word);
    if (!words.word.empty()) words.refuse("the end of the file");
    return bounds;
  }
};

} // namespace checker

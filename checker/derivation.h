// Proves one claim at a time, by contradiction. A claim is "if these conditions are true, this
// constraint holds". Its negation is propagated. Then sums of known constraints are propagated too,
// until there is a conflict.
#pragma once

#include "forms.h"
#include "propagator.h"

namespace checker {

struct Claim {
  Literals conditions;
  Constraint body{{}, 1}; // with this one, the claim is a clause
};

class Derivation {
public:
  Derivation(Propagator &propagator, const Forms &forms) : propagator(propagator), forms(forms) {}

  Constraint constraint_of(const Claim &claim) {
    if (claim.body.terms.empty() && claim.body.degree == 1)
      return clause_of(negated(claim.conditions), scratch);
    scratch.add(claim.body);
    for (Literal condition : claim.conditions)
      if (!claim.body.is_trivial()) scratch.add(claim.body.degree, condition ^ 1);
    return scratch.take();
  }

  // By propagation alone. `step` gets its place in the trace.
  bool refute(const Literals &conditions, Token &step) {
    if (!trace() && suppose(conditions)) return true;
    bool is_refuted = refute_here(trace() ? conditions : Literals{});
    if (trace() && is_refuted) step = trace()->end_step();
    return is_refuted;
  }

  void begin(const Claim &claim) {
    stated = constraint_of(claim);
    is_proved = !trace() && suppose(claim.conditions);
    base_level = propagator.level();
    propagator.open_level();
    if (trace()) trace()->put_claim(PBC, stated), trace()->put(SUBPROOF);
    inner_steps = 0, is_open = true;
    if (!is_proved) take_for_granted(stated.negation());
  }

  // These make up a sum. They are skipped once the claim is proved.

  void add(const Row &row, const Number &factor) {
    if (is_proved) return;
    sum.add(row, factor);
    if (trace()) trace()->add_multiple(operations, row.step, factor);
  }

  void add_negation(const Number &factor) {
    require(is_open, "there is no claim to negate");
    if (!is_proved) add(inner.front(), factor);
  }

  void add_axiom(Literal literal, const Number &factor) {
    add({{{{1, literal}}, 0}, token(Token::LITERAL, literal), 0}, factor);
  }

  void add_meaning(Literal literal, const Number &factor) {
    if (is_proved) return;
    forms.add_meaning(sum, literal, factor);
    if (trace()) trace()->add_multiple(operations, forms.step_of(literal), factor);
  }

  // That the literals are not all true, which propagation must show.
  void add_lemma(const Literals &literals, const Number &factor) {
    require(is_open, "a lemma needs a claim");
    if (is_proved) return;
    require(refute_here(literals), "a lemma does not follow by propagation");
    add({clause_of(negated(literals), scratch), next_inner_step(), 0}, factor);
  }

  // These two first drop the true literals that would spoil the result.
  void divide(const Number &divisor) {
    require(divisor.sign() > 0, "a divisor must be positive");
    Constraint total = weakened_total([&](const Number &coefficient) {
      return !(coefficient.divided_upwards(divisor) * divisor == coefficient);
    });
    total.divide(divisor);
    sum.add(total);
    if (trace()) trace()->apply(operations, trace()->number(divisor), DIVIDE);
  }

  void saturate() {
    Constraint total = weakened_total([](const Number &) { return true; });
    total.saturate();
    sum.add(total);
    if (!operations.empty()) operations.push_back(token(SATURATE));
  }

  void multiply(const Number &factor) {
    sum.add(sum.take(), factor);
    if (trace()) trace()->apply(operations, trace()->number(factor), TIMES);
  }

  // Propagates the sum, and begins another.
  void end_sum() {
    require(is_open, "a sum is propagated only within a claim");
    if (is_proved) return;
    if (trace()) trace()->put_pol(operations), operations.clear();
    take_for_granted(sum.take());
  }

  bool is_done() const { return is_proved; }

  // Null if the claim is not proved.
  std::unique_ptr<Row> end() {
    sum.take(), operations.clear();
    is_proved = is_proved || !settle(FORGOTTEN);
    std::unique_ptr<Row> result(is_proved ? new Row{std::move(stated), {}, 0} : nullptr);
    if (propagator.is_conflicting()) {
      const Tokens &hints = propagator.explain();
      if (trace()) result->step = end_subproof(hints);
    }
    if (trace()) trace()->drop_open_step();
    propagator.backtrack(base_level);
    inner.clear();
    is_open = is_proved = false;
    return result;
  }

  // In place of a claim: the sum itself.
  std::unique_ptr<Row> take_sum() {
    std::unique_ptr<Row> result(new Row{sum.take(), {}, 0});
    if (trace()) trace()->put_pol(operations), result->step = trace()->end_step();
    operations.clear();
    return result;
  }

  static Literals negated(Literals literals) {
    for (Literal &literal : literals) literal ^= 1;
    return literals;
  }

private:
  Propagator &propagator;
  const Forms &forms;
  Sum sum, scratch;
  Constraint stated;
  std::deque<Row> inner; // its negation, and then the sums
  size_t base_level = 0;
  bool is_open = false, is_proved = false;
  std::vector<uint8_t> is_supposed; // by literal
  Tokens operations;                // of the sum; with a trace, like the next
  uint32_t inner_steps = 0;

  Trace *trace() const { return propagator.trace; }
  Token next_inner_step() { return token(Token::INNER, inner_steps++); }

  // Decides the conditions, and keeps the last claim's decisions as far as they are among them.
  // True if they conflict. A trace goes without, as its hints must begin from the whole negation.
  bool suppose(const Literals &conditions) {
    size_t kept = 0;
    is_supposed.resize(propagator.values.size());
    for (Literal condition : conditions) is_supposed[condition] = true;
    while (kept < propagator.level() && is_supposed[propagator.decision(kept)]) kept++;
    for (Literal condition : conditions) is_supposed[condition] = false;
    propagator.backtrack(kept);
    for (Literal condition : conditions) {
      if (propagator.is_refuted()) return true;
      if (propagator.values[condition] < 0) return propagator.explain_true(condition ^ 1), true;
      if (propagator.values[condition] > 0) continue;
      propagator.decide(condition);
      if (propagator.propagate(USED_LATELY)) continue;
      propagator.explain();
      propagator.backtrack(propagator.level() - 1);
      return true;
    }
    return false;
  }

  // Supposes these literals as well, on a level of their own.
  bool refute_here(const Literals &literals) {
    Constraint clause = clause_of(negated(literals), scratch);
    Row all_true{clause.negation(), token(NEGATION), 0};
    propagator.open_level();
    bool is_refuted = !(propagator.apply(all_true) && settle(FORGOTTEN));
    if (is_refuted) {
      const Tokens &hints = propagator.explain();
      if (trace()) trace()->put_rup(clause, hints);
    }
    propagator.backtrack(propagator.level() - 1);
    return is_refuted;
  }

  void take_for_granted(Constraint constraint) {
    inner.push_back({std::move(constraint), next_inner_step(), 0});
    is_proved = !(propagator.apply(inner.back()) && settle(IDLE));
  }

  // Propagates all, the sums too. False on a conflict.
  bool settle(Tier last) {
    while (propagator.propagate(IDLE)) {
      size_t known = propagator.trail.size();
      for (const Row &row : inner) propagator.apply(row);
      if (propagator.trail.size() == known) propagator.propagate(last);
      if (propagator.trail.size() == known) break;
    }
    return !propagator.is_conflicting();
  }

  template <class Spoils> Constraint weakened_total(Spoils spoils) {
    Constraint total = sum.take();
    total.weaken([&](const Term &term) {
      bool leaves = is_open && propagator.values[term.literal] > 0 && spoils(term.coefficient);
      if (leaves && trace())
        trace()->apply(operations, token(Token::LITERAL, term.literal & ~1u), WEAKEN);
      return leaves;
    });
    return total;
  }

  Token end_subproof(const Tokens &hints) {
    trace()->put_rup({{}, 1}, hints);
    trace()->put(QED);
    trace()->tokens.push_back(next_inner_step());
    trace()->put(END_OF_RULE);
    return trace()->end_step(inner_steps + 1);
  }
};

} // namespace checker

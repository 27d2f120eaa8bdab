// Writes one query of a log as an OPB file and a proof in the kernel format, with only the steps
// that its answer needs. Nothing here has to be trusted, since the result can be checked.
#pragma once

#include "../log.h"
#include "writer.h"

namespace checker {

class Exporter : public Log {
public:
  Exporter(const ipamir_stream &stream, uint64_t size) : Log(stream, size) {
    propagator.trace = &trace;
  }

  // The answer is the latest that was checked.
  void write(Answer answer, const ipamir_stream &problem, const ipamir_stream &proof) {
    Literals &assumptions = answer.assumptions;
    std::sort(assumptions.begin(), assumptions.end());
    assumptions.erase(std::unique(assumptions.begin(), assumptions.end()), assumptions.end());
    Token last = derive_lower_bound(answer);
    names.resize(propagator.values.size() / 2);
    Writer opb(problem), pbp(proof);
    write_problem(opb, assumptions);
    opb.flush();
    pbp << "pseudo-Boolean proof version 3.0\n" << "f";
    pbp << int64_t(instance.size() + assumptions.size()) << ";\n";
    write_steps(pbp, last);
    write_conclusion(pbp, answer.bounds, last);
    pbp.flush();
  }

protected:
  std::vector<std::string> names; // by variable; empty for those that the proof defines
  std::string defined_prefix = "_t";
  bool has_objective = true;
  Number constant_cost;

  Literal state_variable(uint64_t number) override {
    Literal literal = Log::state_variable(number);
    names.resize(literal / 2);
    names.push_back(number ? "x" + std::to_string(number) : "_h" + std::to_string(++hidden_count));
    return literal;
  }

private:
  Trace trace;
  uint64_t hidden_count = 0;
  std::vector<uint64_t> numbers; // by step, in the proof

  Token derive_lower_bound(const Answer &answer) {
    std::unordered_map<Literal, Token> units;
    for (Literal literal : answer.assumptions) units[literal] = input_step();
    std::vector<Term> binding;
    Tokens operations;
    if (answer.bounds.lower &&
        *answer.bounds.lower <= ledger.bound(propagator, answer.assumptions, &binding)) {
      for (const auto &[label, factor] : std::map(ledger.factors.begin(), ledger.factors.end()))
        trace.add_multiple(operations, row_labelled(label).step, factor);
      for (const auto &[factor, literal] : binding)
        trace.add_multiple(
            operations, units.count(literal) ? units[literal] : propagator.facts[literal / 2],
            factor);
    } else {
      derivation.refute(answer.assumptions, operations.emplace_back());
      for (Literal literal : answer.assumptions) trace.add_multiple(operations, units[literal], 1);
    }
    trace.put_pol(operations);
    return trace.end_step();
  }

  void write_literal(Writer &out, Literal literal) {
    if (literal % 2) out.glue('~');
    if (names[literal / 2].empty()) out << defined_prefix + std::to_string(literal / 2);
    else out << names[literal / 2];
  }

  void write_constraint(Writer &out, const Constraint &constraint) {
    for (const Term &term : constraint.terms) write_literal(out << term.coefficient, term.literal);
    out << ">=" << constraint.degree;
  }

  void write_problem(Writer &out, const Literals &assumptions) {
    if (has_objective) {
      out << "min:";
      for (Literal literal = 0; literal < instance.weights.size(); literal++)
        if (instance.weights[literal].sign())
          write_literal(out << instance.weights[literal], literal);
      if (constant_cost.sign()) out << constant_cost;
      out << ";\n";
    }
    for (size_t number = 0; number < instance.size(); number++)
      write_constraint(out, instance.constraint(number, sum)), out << ";\n";
    for (Literal literal : assumptions) write_constraint(out, {{{1, literal}}, 1}), out << ";\n";
  }

  template <class Visit> void visit_tokens(size_t step, Visit visit) {
    auto first = trace.tokens.begin();
    std::for_each(first + (step ? trace.steps[step - 1].end : 0), first + trace.steps[step].end,
                  visit);
  }

  // By step: the last one that needs it, or 0.
  std::vector<uint32_t> find_last_users(Token last) {
    std::vector<uint32_t> users(trace.steps.size());
    users[last.value] = last.value + 1;
    for (uint32_t step = last.value + 1; step--;)
      if (users[step])
        visit_tokens(step, [&](Token token) {
          if (token.kind == Token::STEP && !users[token.value]) users[token.value] = step;
        });
    return users;
  }

  void write_steps(Writer &out, Token last) {
    std::vector<uint32_t> last_users = find_last_users(last);
    uint64_t used = 0;
    for (const Trace::Step &step : trace.steps) numbers.push_back(step.width ? 0 : ++used);
    for (uint32_t step = 0; step <= last.value; step++) {
      if (!last_users[step] || !trace.steps[step].width) continue;
      std::vector<uint64_t> spent;
      visit_tokens(step, [&](Token token) {
        write_token(out, token, used + 1);
        if (token.kind != Token::STEP || last_users[token.value] != step) return;
        last_users[token.value] = 0;
        if (is_deletable(token.value)) spent.push_back(numbers[token.value]);
      });
      numbers[step] = used += trace.steps[step].width;
      if (spent.empty()) continue;
      out << "deld";
      for (uint64_t number : spent) out << int64_t(number);
      out << ";\n";
    }
  }

  bool is_deletable(uint32_t step) {
    return trace.steps[step].width && trace.tokens[trace.steps[step].end - 1].kind == Token::WORD;
  }

  void write_token(Writer &out, Token token, uint64_t first_inner) {
    static const char *const SPELLINGS[] = {"pol", "rup", "pbc", "subproof\n", "qed :", ":", "~",
                                            ">=",  ";\n", "+",   "*",          "d",     "s", "w"};
    switch (token.kind) {
    case Token::STEP: out << int64_t(numbers[token.value]); break;
    case Token::INNER: out << int64_t(first_inner + token.value); break;
    case Token::LITERAL: write_literal(out, token.value); break;
    case Token::UNIT_TERM: write_literal(out << "1", token.value); break;
    case Token::WORD: out << SPELLINGS[token.value]; break;
    case Token::SMALL: out << int64_t(token.value); break;
    case Token::LARGE: out << trace.numbers[token.value]; break;
    case Token::DEFINITION:
      forms.add_meaning(sum, token.value, 1);
      write_constraint(out << "red", sum.take());
      write_literal(out << ":", token.value & ~1u);
      out << (token.value % 2 ? "-> 1" : "-> 0") << ": subproof\nqed ;\n";
    }
  }

  void write_conclusion(Writer &out, const Bounds &bounds, Token last) {
    auto spelt = [](const std::optional<Number> &bound) { return bound ? bound->text() : "INF"; };
    Number reason = int64_t(numbers[last.value]);
    out << "output NONE ;\n" << "conclusion";
    if (has_objective)
      out << "BOUNDS" << spelt(bounds.lower) << ":" << reason << spelt(bounds.upper);
    else if (!bounds.lower) out << "UNSAT :" << reason;
    else out << (bounds.upper ? "SAT" : "NONE");
    if (bounds.upper) out << ":";
    for (Literal literal = 0; bounds.upper && literal < 2 * names.size(); literal++)
      if (instance.holds(literal)) write_literal(out, literal);
    out << ";\n" << "end pseudo-Boolean proof ;\n";
  }
};

} // namespace checker

// The steps that a log's check has taken, in the words of the kernel format, but not yet numbered.
// It is only written to while a log is checked, so no verdict depends on it.
#pragma once

#include <deque>

#include "../constraint.h"

namespace checker {

struct Token {
  enum Kind : uint32_t {
    STEP,       // the constraint that a step derives
    INNER,      // one in the subproof that is under way, counted from 0
    LITERAL,    // as an axiom, or as the variable to weaken
    UNIT_TERM,  // a literal with the coefficient 1
    WORD,       // of those below
    SMALL,      // a number
    LARGE,      // a place among the trace's numbers
    DEFINITION, // the `red` step for what a literal means
  };
  Kind kind : 3;
  uint32_t value : 29;
};

enum Word : uint32_t { POL, RUP, PBC, SUBPROOF, QED, HINTS, NEGATION, AT_LEAST, END_OF_RULE, PLUS,
                       TIMES, DIVIDE, SATURATE, WEAKEN };

using Tokens = std::vector<Token>;

inline Token token(Token::Kind kind, size_t value) {
  require(value >> 29 == 0, "the proof is too long to be written out");
  return {kind, uint32_t(value)};
}

inline Token token(Word word) { return {Token::WORD, word}; }

class Trace {
public:
  struct Step {
    size_t end;     // of its tokens
    uint32_t width; // how many numbers it uses up; 0 for a constraint of the problem
  };
  std::deque<Token> tokens;
  std::deque<Step> steps;
  std::deque<Number> numbers;

  Token number(const Number &value) {
    if (value.is_word() && uint64_t(value.word()) >> 29 == 0)
      return token(Token::SMALL, value.word());
    numbers.push_back(value);
    return token(Token::LARGE, numbers.size() - 1);
  }

  Token end_step(uint32_t width = 1) {
    steps.push_back({tokens.size(), width});
    return token(Token::STEP, steps.size() - 1);
  }

  void drop_open_step() { tokens.resize(steps.empty() ? 0 : steps.back().end); }

  void put(Word word) { tokens.push_back(token(word)); }

  void put_claim(Word rule, const Constraint &claim) {
    put(rule);
    for (const Term &term : claim.terms) {
      bool is_unit = term.coefficient == 1;
      if (!is_unit) tokens.push_back(number(term.coefficient));
      tokens.push_back(token(is_unit ? Token::UNIT_TERM : Token::LITERAL, term.literal));
    }
    put(AT_LEAST);
    tokens.push_back(number(claim.degree));
    put(HINTS);
  }

  void put_rup(const Constraint &claim, const Tokens &hints) {
    put_claim(RUP, claim);
    tokens.insert(tokens.end(), hints.begin(), hints.end());
    put(END_OF_RULE);
  }

  // No operation at all gives 0 >= 0.
  void put_pol(const Tokens &operations) {
    if (operations.empty()) return put_rup({}, {token(NEGATION)});
    put(POL);
    tokens.insert(tokens.end(), operations.begin(), operations.end());
    put(END_OF_RULE);
  }

  // These two extend the operations of a `pol` step.
  void add_multiple(Tokens &operations, Token operand, const Number &factor) {
    bool is_first = operations.empty();
    operations.push_back(operand);
    if (!(factor == 1)) apply(operations, number(factor), TIMES);
    if (!is_first) operations.push_back(token(PLUS));
  }

  static void apply(Tokens &operations, Token argument, Word operation) {
    if (!operations.empty()) operations.insert(operations.end(), {argument, token(operation)});
  }
};

} // namespace checker

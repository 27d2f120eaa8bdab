// A user's WCNF or OPB file, read as VeriPB reads it.
#pragma once

#include <unordered_map>

#include "input.h"

namespace checker {

class Problem {
public:
  std::vector<std::string> names; // by variable
  std::vector<Constraint> constraints;
  bool has_objective = false;
  bool maximises = false;         // then the objective is the file's, negated
  Constraint objective;           // its terms, less its degree
  Literals blockers;              // of a WCNF's soft clauses: true where the clause is paid for

  void read(const ipamir_stream &stream, bool is_opb) {
    Words words(stream, is_opb ? '*' : 'c');
    try {
      is_opb ? read_opb(words) : read_wcnf(words);
    } catch (const Refusal &refusal) {
      throw Refusal("line " + std::to_string(words.line) + " of the problem: " + refusal.what());
    }
  }

  // A new name makes a new variable.
  Literal literal_named(const std::string &name) {
    auto [entry, is_new] = variables.try_emplace(name, uint32_t(names.size()));
    if (is_new) names.push_back(name);
    require(names.size() < MOST_VARIABLES, "there are too many variables");
    return 2 * entry->second;
  }

  // Not `d`, `s` or `w`, which are operators in a proof.
  static bool is_name(const std::string &word, size_t first = 0) {
    if (word.size() == first + 1 && word.find_first_of("dsw", first) == first) return false;
    auto is_letter = [](char each) { return ((each | 32) >= 'a' && (each | 32) <= 'z'); };
    auto may_follow = [&](char each) {
      return is_letter(each) || std::string_view("0123456789[]{}_^-").find(each) != word.npos;
    };
    return word.size() > first && (is_letter(word[first]) || word[first] == '_') &&
           std::all_of(word.begin() + first, word.end(), may_follow);
  }

  Literal read_literal(Words &words) {
    bool is_negated = words.word[0] == '~';
    if (!is_name(words.word, is_negated)) words.refuse("a literal");
    if (is_negated) words.word.erase(0, 1);
    Literal literal = literal_named(words.word) + is_negated;
    words.advance();
    return literal;
  }

  // Into `sum`. An objective may end with a constant.
  void read_terms(Words &words, Sum &sum, bool is_objective = false) {
    while (words.is_number()) {
      Number coefficient = words.number();
      if (is_objective && words.is(";")) sum.add(coefficient);
      else sum.add(coefficient, read_literal(words));
    }
  }

private:
  std::unordered_map<std::string, uint32_t> variables;

  // With every sign turned, so that "at least" becomes "at most".
  static Constraint reversed(const Constraint &constraint) {
    Constraint result = constraint.negation();
    result.degree -= 1;
    return result;
  }

  void read_opb(Words &words) {
    Sum sum;
    maximises = words.is("max");
    has_objective = words.accept("min") || words.accept("max");
    if (has_objective) {
      words.expect(":");
      read_terms(words, sum, true);
      words.expect(";");
      objective = maximises ? reversed(sum.take()) : sum.take();
    }
    while (!words.word.empty()) {
      read_terms(words, sum);
      bool has_least = words.is(">=") || words.is("="), has_most = words.is("<=") || words.is("=");
      if (!has_least && !has_most) words.refuse("a linear term or a comparison");
      words.advance();
      sum.add(-words.number());
      words.expect(";");
      Constraint least = sum.take();
      if (has_least) constraints.push_back(least);
      if (has_most) constraints.push_back(reversed(least));
    }
  }

  Literals read_clause(Words &words) {
    Literals clause;
    for (Number number; (number = words.number()).sign();)
      clause.push_back(number.sign() > 0 ? literal_named("x" + number.text())
                                         : literal_named("x" + (-number).text()) + 1);
    return clause;
  }

  void read_wcnf(Words &words) {
    Sum sum, cost;
    std::optional<Number> top;
    bool has_weights = true;
    if (uint64_t line = words.line; words.accept("p")) {
      has_weights = !words.accept("cnf");
      if (has_weights) words.expect("wcnf");
      words.number(), words.number();
      if (has_weights && words.line == line && words.is_number()) top = words.number();
    }
    has_objective = true;
    for (uint64_t index = 1; !words.word.empty(); index++) {
      bool is_hard = words.accept("h");
      Number weight = is_hard || !has_weights ? 1 : words.number();
      require(weight.sign() >= 0, "a weight must not be negative");
      is_hard |= top && *top <= weight;
      Literals clause = read_clause(words);
      if (!is_hard && clause.size() == 1) {
        cost.add(weight, clause[0] ^ 1);
        continue;
      }
      if (!is_hard) {
        blockers.push_back(literal_named("_b" + std::to_string(index)) + 1);
        clause.push_back(blockers.back());
        cost.add(weight, blockers.back());
      }
      constraints.push_back(clause_of(std::move(clause), sum));
    }
    objective = cost.take();
  }
};

} // namespace checker

// Checks a solver's log, query by query. docs/proofs.md has the format.
#pragma once

#include "derivation.h"
#include "input.h"
#include "instance.h"
#include "ledger.h"

namespace checker {

struct Answer {
  Bounds bounds;
  Literals assumptions; // if there is no solution, only those that fail
};

class Log {
public:
  Log(const ipamir_stream &stream, uint64_t size) : bytes(stream), size(size) {}
  virtual ~Log() = default;

  // Checks up to the next answer. None if the log has ended.
  std::optional<Answer> next_answer() {
    query++;
    try {
      if (query == 1) read_header();
      if (bytes.peek() == Bytes::END) return {};
      for (int record; step++, is_stating = false, (record = byte()) != 'A';) {
        check_record(record);
        propagator.sweep_if_due();
      }
      return check_answer();
    } catch (...) {
      refuse_at("step " + std::to_string(step) + ", in query " + std::to_string(query) +
                " of the log");
    }
  }

protected:
  Instance instance;
  Propagator propagator;
  Forms forms;
  Derivation derivation{propagator, forms};
  Ledger ledger;
  Sum sum;
  Number cost_offset; // what the log's own costs lack

  // ---- The problem. An export against a user's file takes that in its place. ----

  // The user's number is 0 for a variable that the solver made. It begins as false.
  virtual Literal state_variable(uint64_t) {
    Literal literal = 2 * propagator.add_variable();
    instance.add_variable(literal + 1);
    return literal;
  }

  virtual void state_clause(Literals clause) {
    instance.add_clause(clause);
    attach_clause(std::move(clause), input_step(), 0);
  }

  virtual std::unique_ptr<Row> state_row(const Claim &claim) {
    std::unique_ptr<Row> row(new Row{derivation.constraint_of(claim), input_step(), 0});
    instance.add_row(*row);
    propagator.attach(*row);
    return row;
  }

  virtual void state_weight(Literal literal, const Number &weight) {
    ledger.add_cost(instance.set_weight(literal, weight), literal);
  }

  Token input_step() { return propagator.trace ? propagator.trace->end_step(0) : Token{}; }

  Row &row_labelled(uint64_t label) {
    const std::unique_ptr<Row> &row = rows[labelled(label, CONSTRAINT)];
    require(row != nullptr, "it names a constraint that was dropped");
    return *row;
  }

private:
  enum Kind : uint32_t { UNUSED, VARIABLE, FORM, CONSTRAINT, CERTIFICATE };
  struct Label {
    Kind kind : 3;
    uint32_t value : 29;
  };

  Bytes bytes;
  uint64_t size, step = 0, query = 0;
  uint64_t fingerprint = 0; // of the records that state something
  bool is_stating = false;
  std::vector<Label> labels;
  std::vector<std::unique_ptr<Row>> rows;
  Certificates certificates;
  uint32_t in_ledger[2] = {};
  std::map<Literals, uint32_t> at_most_ones; // by their conditions, ~0 and members: their rows

  // ---- Fields ----

  int byte() {
    int value = bytes.take();
    require(value != Bytes::END, "the log is cut off");
    if (is_stating) fingerprint = (fingerprint ^ value) * 0x100000001B3u;
    return value;
  }

  template <class Unsigned = uint64_t> Unsigned natural() {
    Unsigned value = 0;
    for (unsigned shift = 0;; shift += 7) {
      require(shift < 8 * sizeof value, "a number is too long");
      int part = byte();
      value |= Unsigned(part & 127) << shift;
      if (part < 128) return value;
    }
  }

  Number number() {
    auto packed = natural<UnsignedWide>();
    unsigned shift = packed & 2 ? byte() : 0;
    UnsignedWide magnitude = packed >> 2;
    require(shift < 128 && magnitude << shift >> shift == magnitude, "a number is too long");
    Number value = Number::of_magnitude(magnitude << shift);
    return packed & 1 ? -value : value;
  }

  uint32_t labelled(uint64_t label, Kind kind) const {
    require(label < labels.size() && labels[label].kind == kind, "a label names no such thing");
    return labels[label].value;
  }

  void give_label(uint64_t label, Kind kind, size_t value) {
    require(0 < label && label <= size && value >> 29 == 0, "a label is out of range");
    if (label >= labels.size()) labels.resize(label + 1);
    require(labels[label].kind == UNUSED, "a label is given twice");
    labels[label] = {kind, uint32_t(value)};
  }

  void give_label(uint64_t label, std::unique_ptr<Row> row) {
    rows.push_back(std::move(row));
    give_label(label, CONSTRAINT, rows.size() - 1);
  }

  Literal literal_of(uint64_t code) const { return labelled(code / 2, VARIABLE) ^ code % 2; }
  Literal literal() { return literal_of(natural()); }
  uint32_t form() { return labelled(natural(), FORM); }

  uint32_t certificate() {
    uint64_t label = natural();
    return label ? labelled(label, CERTIFICATE) : 0;
  }

  Literals literals() {
    Literals list;
    for (uint64_t code; (code = natural());) list.push_back(literal_of(code));
    return list;
  }

  std::vector<Term> terms() {
    std::vector<Term> list;
    for (uint64_t code; (code = natural());) list.push_back({number(), literal_of(code)});
    return list;
  }

  Claim claim() {
    Literals conditions = literals();
    for (const Term &term : terms()) sum.add(term.coefficient, term.literal);
    sum.add(-number());
    return {std::move(conditions), sum.take()};
  }

  void read_header() {
    for (char letter : std::string_view("ipamir proof log "))
      require(bytes.take() == letter, "this is no proof log");
    require(byte() == '1' && byte() == '\n', "its format is of a later version of this program");
  }

  // ---- Records ----

  void check_record(int record) {
    is_stating = std::string_view("vcrw").find(char(record)) != std::string_view::npos;
    if (record == 'c') return state_clause(literals());
    if (record == 'w') return read_weight();
    if (record == 'l') return check_lemma();
    if (record == 'f') return propagator.forget(uint32_t(natural()));
    if (record == 's') return check_sum_clause();
    uint64_t label = natural();
    switch (record) {
    case 'v': return give_label(label, VARIABLE, state_variable(natural()));
    case 'r': return give_label(label, state_row(claim()));
    case 'F': return give_label(label, FORM, forms.add(terms()));
    case 'S': return give_label(label, FORM, read_sum_of_forms());
    case 'T': return give_label(label, VARIABLE, read_definition());
    case 'C': return give_label(label, check_claim());
    case 'K': return give_label(label, check_claim()), attach_as_clause(*rows.back());
    case 'D': return read_operations(), give_label(label, derivation.take_sum());
    case 'M': return give_label(label, CONSTRAINT, check_at_most_one());
    case 'p': return attach(row_labelled(label));
    case 'B': return give_label(label, CERTIFICATE, read_certificate());
    case 'x': return drop(label);
    default: throw Refusal("its kind is unknown");
    }
  }

  void read_weight() {
    Literal weighted = literal();
    Number weight = number();
    require(weight.sign() >= 0, "a weight must not be negative");
    state_weight(weighted, weight);
  }

  uint32_t read_sum_of_forms() {
    uint32_t left = form();
    return forms.add(left, form(), size);
  }

  Literal read_definition() {
    uint32_t defining = form(), variable = propagator.add_variable();
    forms.define(variable, defining, number(), propagator.trace);
    return 2 * variable;
  }

  uint32_t read_certificate() {
    uint32_t earlier = certificate();
    uint64_t label = natural();
    return certificates.add(earlier, label, number());
  }

  void attach_clause(Literals clause, Token step, uint32_t key) {
    std::sort(clause.begin(), clause.end());
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    auto are_opposite = [](Literal first, Literal second) { return first == (second ^ 1); };
    if (std::adjacent_find(clause.begin(), clause.end(), are_opposite) == clause.end())
      propagator.attach(clause, step, key);
  }

  // That one of its literals is true.
  void attach_as_clause(const Row &row) {
    Literals clause;
    for (const Term &term : row.terms) clause.push_back(term.literal);
    if (!row.is_trivial()) propagator.attach(clause, row.step, 0);
  }

  void attach(Row &row) {
    if (!row.is_attached) propagator.attach(row);
  }

  void drop(uint64_t label) {
    if (row_labelled(label).is_attached) propagator.detach(row_labelled(label));
    rows[labels[label].value].reset();
  }

  void check_lemma() {
    auto key = uint32_t(natural());
    Literals conditions = literals();
    Token step{};
    require(derivation.refute(conditions, step), "a clause does not follow by propagation");
    attach_clause(Derivation::negated(std::move(conditions)), step, key);
  }

  void check_sum_clause() {
    uint32_t whole = form();
    Literals conditions = literals(), used;
    require(forms.are_at_odds(conditions, whole, used), "a clause does not follow from its sum");
    Literals clause = Derivation::negated(std::move(conditions));
    Token step{};
    if (Trace *trace = propagator.trace) {
      Tokens operations;
      for (Literal each : used) trace->add_multiple(operations, forms.step_of(each), 1);
      trace->put_pol(operations);
      step = trace->end_step();
      Constraint stated = clause_of(clause, sum);
      trace->put_rup(stated, stated.is_trivial() ? Tokens{token(NEGATION)}
                                                 : Tokens{token(NEGATION), step});
      step = trace->end_step();
    }
    attach_clause(std::move(clause), step, 0);
  }

  std::unique_ptr<Row> check_claim() {
    derivation.begin(claim());
    read_operations();
    return end_claim();
  }

  std::unique_ptr<Row> end_claim() {
    std::unique_ptr<Row> row = derivation.end();
    require(row != nullptr, "a claim does not follow from its derivation");
    return row;
  }

  void read_operations() {
    for (int operation; (operation = byte()) != '.';) {
      if (operation == ';') derivation.end_sum();
      else if (operation == 's') derivation.saturate();
      else if (operation == 'b') add_certificate(certificate());
      else apply_operation(operation, number());
    }
  }

  void apply_operation(int operation, const Number &factor) {
    switch (operation) {
    case '+': return derivation.add(row_labelled(natural()), factor);
    case 'a': return derivation.add_axiom(literal(), factor);
    case 'm': return derivation.add_meaning(literal(), factor);
    case 'l': return derivation.add_lemma(literals(), factor);
    case 'n': return derivation.add_negation(factor);
    case '*': return derivation.multiply(factor);
    case '/': return derivation.divide(factor);
    default: throw Refusal("an operation is unknown");
    }
  }

  void add_certificate(uint32_t certificate) {
    Certificates::Factors factors;
    certificates.add_difference(0, certificate, factors);
    for (const auto &[label, factor] : factors)
      if (factor.sign()) derivation.add(row_labelled(label), factor);
  }

  // By induction: if the claim fails with one more member, that one is true, and so is another.
  uint32_t check_at_most_one() {
    Claim claim{literals(), {{}, 0}};
    Literals members = literals(), key = claim.conditions;
    key.push_back(~0u), key.insert(key.end(), members.begin(), members.end());
    if (auto known = at_most_ones.find(key); known != at_most_ones.end()) return known->second;
    std::unique_ptr<Row> proved = derivation.take_sum();
    for (size_t count = 2; count <= members.size(); count++) {
      for (size_t index = 0; index < count; index++) sum.add(-1, members[index]);
      sum.add(1);
      claim.body = sum.take();
      derivation.begin(claim);
      derivation.add(*proved, 1), derivation.add_negation(1), derivation.end_sum();
      for (size_t index = 0; index + 1 < count && !derivation.is_done(); index++)
        if (propagator.values[members[index]] >= 0)
          derivation.add_lemma({members[index]}, 1), derivation.end_sum();
      proved = end_claim();
    }
    rows.push_back(std::move(proved));
    return at_most_ones[key] = uint32_t(rows.size() - 1);
  }

  // ---- Answers ----

  Answer check_answer() {
    is_stating = true;
    Answer answer{{}, literals()};
    for (Literal assumption : answer.assumptions) instance.require_known(assumption);
    int outcome = byte();
    require(outcome == 'u' || outcome == 'b' || outcome == 's', "its outcome is unknown");
    if (outcome == 'u') keep_failed(answer.assumptions, literals());
    else answer.bounds.lower = number() + cost_offset;
    if (outcome == 's') answer.bounds.upper = check_solution(answer.assumptions);
    if (outcome != 'u') move_ledger();
    is_stating = false;
    require(natural() == fingerprint, "the problem or the answer in it is damaged");
    Token step{};
    bool is_bounded = answer.bounds.lower &&
                      *answer.bounds.lower <= ledger.bound(propagator, answer.assumptions, nullptr);
    require(is_bounded || derivation.refute(answer.assumptions, step),
            outcome == 'u' ? "the failed assumptions lead to no conflict"
                           : "the lower bound does not follow from its certificate");
    return answer;
  }

  static void keep_failed(Literals &assumptions, Literals failed) {
    std::sort(assumptions.begin(), assumptions.end());
    for (Literal literal : failed)
      require(std::binary_search(assumptions.begin(), assumptions.end(), literal),
              "a failed literal was not assumed");
    assumptions = std::move(failed);
  }

  Number check_solution(const Literals &assumptions) {
    Number cost = number() + cost_offset;
    for (Literal literal : literals()) instance.make_true(literal);
    instance.check_solution();
    for (Literal literal : assumptions)
      require(instance.holds(literal), "the solution violates an assumption");
    require(instance.cost == cost, "the solution does not have the stated cost");
    return cost;
  }

  void move_ledger() {
    Certificates::Factors changes;
    for (uint32_t &held : in_ledger) {
      uint32_t wanted = certificate();
      certificates.add_difference(held, wanted, changes);
      held = wanted;
    }
    for (const auto &[label, change] : changes)
      if (change.sign()) ledger.change_factor(label, row_labelled(label), change);
  }
};

} // namespace checker

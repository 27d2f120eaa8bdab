// Unit propagation over all that a log has stated or proved.
//
// It is sound because `assign` is reached only from a clause or a row that needs the literal, or
// from `decide`. The rest is for speed: clauses are watched in tiers, and a later tier is read only
// when the earlier ones have nothing more to say.
#pragma once

#include <unordered_map>

#include "export/trace.h"

namespace checker {

struct Row : Constraint {
  Token step{};  // for a trace
  Number margin; // its slack, while it is attached
  bool is_attached = false;
};

enum Tier : uint32_t { USED_LATELY, IDLE, FORGOTTEN, TIERS }; // the last by the solver

class Propagator {
public:
  Values values;
  Literals trail;
  Trace *trace = nullptr;
  Tokens facts; // by variable: with a trace, the step that fixed it at the root

  uint32_t add_variable() {
    require(states.size() < MOST_VARIABLES, "there are too many variables");
    states.emplace_back(), facts.emplace_back();
    values.resize(2 * states.size()), rows_with.resize(values.size());
    for (auto &lists : watches) lists.resize(values.size());
    return uint32_t(states.size() - 1);
  }

  size_t level() const { return levels.size(); }
  Literal decision(size_t level) const { return levels[level].decision; }
  bool is_conflicting() const { return conflict.clause || conflict.row; }
  size_t root_size() const { return levels.empty() ? trail.size() : levels[0].start; }
  bool is_refuted() const { return conflict.row == &refutation; }

  void open_level(Literal decision = ~0u) {
    levels.push_back({decision, trail.size(), {heads[0], heads[1], heads[2]}});
  }

  void decide(Literal free) { open_level(free), assign(free, {}); }

  void backtrack(size_t level) {
    if (level >= levels.size()) return;
    for (; trail.size() > levels[level].start; trail.pop_back()) {
      Literal falsified = trail.back() ^ 1;
      values[falsified] = values[falsified ^ 1] = 0;
      for (auto [row, term] : rows_with[falsified]) row->margin += term->coefficient;
    }
    std::copy_n(levels[level].heads, size_t(TIERS), heads);
    levels.resize(level);
    if (!is_refuted()) conflict = {};
  }

  // False on a conflict, like the next.
  bool propagate(Tier last) {
    for (uint32_t tier = 0; tier <= last && !is_conflicting();) {
      if (heads[tier] == trail.size()) {
        tier++;
        continue;
      }
      Literal falsified = trail[heads[tier]++] ^ 1;
      visit_clauses(Tier(tier), falsified);
      if (tier == 0) visit_rows(falsified);
      tier = 0;
    }
    return !is_conflicting();
  }

  // A row that is not attached. It must last as long as this level.
  bool apply(const Row &row) {
    if (is_conflicting()) return false;
    Number slack = row.slack(values);
    if (slack.sign() < 0) return conflict = {0, &row}, false;
    for (const Term &term : row.terms)
      if (values[term.literal] == 0 && term.coefficient > slack) assign(term.literal, {0, &row});
    return true;
  }

  // It has no variable twice. `forget` will name it by the key.
  void attach(Literals &clause, Token step, uint32_t key) {
    auto false_at = [&](Literal each) { return values[each] < 0 ? states[each / 2].level : ~0u; };
    auto lasts_longer = [&](Literal one, Literal two) { return false_at(one) > false_at(two); };
    for (size_t place = 0; place < 2 && place < clause.size(); place++)
      std::swap(clause[place], *std::min_element(&clause[place], &clause.back() + 1, lasts_longer));
    if (clause.size() > 1 && false_at(clause[1]) > 0) {
      backtrack(false_at(clause[1]) - 1);
      return store(clause, step, key);
    }
    Row unit{{{}, 1}, step, 0};
    for (Literal literal : clause) unit.terms.push_back({1, literal});
    backtrack(0);
    apply(unit);
    propagate_facts();
  }

  void attach(Row &row) {
    auto is_heavier = [](const Term &one, const Term &two) {
      return one.coefficient > two.coefficient;
    };
    auto is_free = [&](const Term &term) { return values[term.literal] == 0; };
    std::stable_sort(row.terms.begin(), row.terms.end(), is_heavier);
    for (;; backtrack(level() - 1)) { // to where it has nothing to say
      auto heaviest = std::find_if(row.terms.begin(), row.terms.end(), is_free);
      row.margin = row.slack(values);
      if (level() == 0 || (heaviest == row.terms.end() ? 0 : heaviest->coefficient) <= row.margin)
        break;
    }
    for (const Term &term : row.terms) rows_with[term.literal].push_back({&row, &term});
    row.is_attached = true;
    if (level() == 0) apply(row), propagate_facts();
  }

  void detach(const Row &row) {
    auto is_its = [&](const auto &entry) { return entry.first == &row; };
    for (const Term &term : row.terms) {
      const State &state = states[term.literal / 2];
      if (values[term.literal] > 0 && state.reason.row == &row && state.level)
        backtrack(state.level - 1);
    }
    for (const Term &term : row.terms) {
      auto &list = rows_with[term.literal];
      list.erase(std::find_if(list.rbegin(), list.rend(), is_its).base() - 1);
    }
  }

  void forget(uint32_t key) {
    if (auto entry = keyed.extract(key)) clause_at(entry.mapped()).is_forgotten = true;
  }

  // Notes the clauses behind the conflict as used. With a trace, lists them in their order.
  const Tokens &explain() { return clock++, explain(conflict, trail.size()); }

  void explain_true(Literal literal) {
    const State &state = states[literal / 2];
    if (state.level) clock++, explain(state.reason, state.position);
  }

  // Between two steps: sorts the clauses into their tiers, once that costs little.
  void sweep_if_due() {
    if (visits < SWEEP_VISITS * (live.size() + states.size()) || clock < swept_at + SWEEP_INTERVAL)
      return;
    backtrack(0);
    visits = 0, swept_at = clock;
    for (Tier tier : {USED_LATELY, IDLE})
      for (auto &list : watches[tier]) list.clear();
    auto leaves = [&](uint32_t place) {
      Clause &clause = clause_at(place);
      auto is_true = [&](Literal literal) { return values[literal] > 0; };
      if (std::any_of(clause.begin(), clause.end(), is_true)) return true;
      watch(place, clause.is_forgotten ? FORGOTTEN
                   : clock - clause.used_at > PATIENCE ? IDLE : USED_LATELY);
      return clause.is_forgotten;
    };
    live.erase(std::remove_if(live.begin(), live.end(), leaves), live.end());
  }

private:
  static constexpr uint32_t SWEEP_VISITS = 20, SWEEP_INTERVAL = 500, PATIENCE = 3000;

  struct Clause { // followed by its literals, of which the first two are watched
    uint32_t size, resume, used_at;
    Token step;
    uint8_t tier;
    bool is_forgotten;
    Literal *begin() { return reinterpret_cast<Literal *>(this + 1); }
    Literal *end() { return begin() + size; }
  };
  struct Watch {
    Literal blocker;
    uint32_t clause;
  };
  struct Reason { // neither for a decision
    uint32_t clause = 0;
    const Row *row = nullptr;
  };
  struct State {
    Reason reason;
    uint32_t level = 0, position = 0;
    bool is_cause = false;
  };
  struct Level {
    Literal decision;
    size_t start, heads[TIERS];
  };

  std::vector<State> states; // by variable
  std::vector<Level> levels; // above the root
  size_t heads[TIERS] = {};
  std::vector<uint32_t> arena{0}, live;
  std::vector<std::vector<Watch>> watches[TIERS];
  std::vector<std::vector<std::pair<Row *, const Term *>>> rows_with;
  std::unordered_map<uint32_t, uint32_t> keyed;
  Reason conflict;
  Row refutation{{{}, 1}, {}, 0};
  size_t fact_count = 0, open_causes = 0;
  uint64_t visits = 0;
  uint32_t clock = 0, swept_at = 0;
  Tokens hints;
  std::vector<uint32_t> unit_hints;

  Clause &clause_at(uint32_t place) { return *reinterpret_cast<Clause *>(&arena[place]); }

  void assign(Literal literal, Reason reason) {
    values[literal] = 1, values[literal ^ 1] = -1;
    states[literal / 2] = {reason, uint32_t(level()), uint32_t(trail.size())};
    trail.push_back(literal);
    for (auto [row, term] : rows_with[literal ^ 1]) row->margin -= term->coefficient;
  }

  void watch(uint32_t place, Tier tier) {
    Literal *literals = clause_at(place).begin();
    clause_at(place).tier = tier;
    watches[tier][literals[0]].push_back({literals[1], place});
    watches[tier][literals[1]].push_back({literals[0], place});
  }

  void store(const Literals &literals, Token step, uint32_t key) {
    require(arena.size() + literals.size() < UINT32_MAX - 16, "the clauses are too many");
    auto place = uint32_t(arena.size());
    arena.resize(place + sizeof(Clause) / sizeof(uint32_t));
    arena.insert(arena.end(), literals.begin(), literals.end());
    clause_at(place) = {uint32_t(literals.size()), 2, clock, step, USED_LATELY, false};
    live.push_back(place);
    watch(place, USED_LATELY);
    if (key) keyed[key] = place;
  }

  Literal *find_watch(Clause &clause) {
    auto is_open = [&](Literal literal) { return values[literal] >= 0; };
    Literal *middle = clause.begin() + clause.resume;
    Literal *found = std::find_if(middle, clause.end(), is_open);
    if (found == clause.end() &&
        (found = std::find_if(clause.begin() + 2, middle, is_open)) == middle)
      return nullptr;
    clause.resume = uint32_t(found - clause.begin());
    return found;
  }

  void visit_clauses(Tier tier, Literal falsified) {
    std::vector<Watch> &list = watches[tier][falsified];
    Watch *read = list.data(), *write = read, *end = read + list.size();
    visits += 1 + list.size();
    while (read != end) {
      Watch entry = *write++ = *read++;
      if (values[entry.blocker] > 0) continue;
      Clause &clause = clause_at(entry.clause);
      Literal *literals = clause.begin(), other = literals[0] ^ literals[1] ^ falsified;
      if (clause.tier != tier) { // it was needed after all
        write--;
      } else if (values[other] > 0) {
        write[-1].blocker = other;
      } else if (Literal *found = find_watch(clause)) {
        literals[0] = other, literals[1] = *found, *found = falsified;
        watches[tier][literals[1]].push_back({other, entry.clause});
        write--;
      } else if (values[other] == 0) {
        assign(other, {entry.clause});
      } else {
        conflict = {entry.clause};
        break;
      }
    }
    list.resize(std::copy(read, end, write) - list.data());
  }

  void visit_rows(Literal falsified) {
    for (auto [row, term] : rows_with[falsified]) {
      if (row->margin.sign() < 0 && !is_conflicting()) conflict = {0, row};
      if (is_conflicting()) return;
      for (const Term &each : row->terms) {
        if (each.coefficient <= row->margin) break;
        if (values[each.literal] == 0) assign(each.literal, {0, row});
      }
    }
  }

  // Its causes are the literals that were false before that position.
  void note(Reason reason, size_t position) {
    auto note_cause = [&](Literal literal) {
      State &state = states[literal / 2];
      if (values[literal] >= 0 || state.position >= position || state.is_cause) return;
      state.is_cause = state.level || trace;
      if (state.level) open_causes++;
      else if (trace) unit_hints.push_back(literal / 2);
    };
    if (reason.row) {
      for (const Term &term : reason.row->terms) note_cause(term.literal);
      if (trace) hints.push_back(reason.row->step);
    } else if (reason.clause) {
      Clause &clause = clause_at(reason.clause);
      std::for_each(clause.begin(), clause.end(), note_cause);
      if (trace) hints.push_back(clause.step);
      if (clause.tier == FORGOTTEN && clause.is_forgotten) live.push_back(reason.clause);
      clause.used_at = clock, clause.is_forgotten &= clause.tier != FORGOTTEN;
    }
  }

  Tokens &explain(Reason reason, size_t position) {
    hints.clear(), unit_hints.clear();
    note(reason, position);
    for (const Row *last = nullptr; open_causes; open_causes--) {
      while (!states[trail[--position] / 2].is_cause) {}
      State &state = states[trail[position] / 2];
      state.is_cause = false;
      if (state.reason.clause || state.reason.row != last) note(state.reason, position);
      last = state.reason.row;
    }
    for (uint32_t variable : unit_hints)
      states[variable].is_cause = false, hints.push_back(facts[variable]);
    std::reverse(hints.begin(), hints.end());
    return hints;
  }

  void propagate_facts() {
    if (is_refuted()) return;
    propagate(FORGOTTEN);
    for (; trace && fact_count < trail.size(); fact_count++) {
      explain(states[trail[fact_count] / 2].reason, fact_count).push_back(token(NEGATION));
      trace->put_rup({{{1, trail[fact_count]}}, 1}, hints);
      facts[trail[fact_count] / 2] = trace->end_step();
    }
    if (!is_conflicting()) return;
    if (trace) trace->put_rup(refutation, explain()), refutation.step = trace->end_step();
    conflict = {0, &refutation};
  }
};

} // namespace checker

// Draws scripts: options, then a problem of some shape, then queries in some pattern.
#include <algorithm>
#include <cstdio>
#include <sstream>

#include "ipamir_ext.h"
#include "script.h"

namespace {

constexpr Number MAX_WEIGHT = UINT64_MAX;

Numbers joined(Numbers head, const Numbers &tail) {
  head.insert(head.end(), tail.begin(), tail.end());
  return head;
}

std::vector<std::string> choices_of(const std::string &option) {
  size_t index = 0;
  while (ipamir_option_name(index) != option) index++;
  std::istringstream values(ipamir_option_values(index));
  std::vector<std::string> choices;
  for (std::string choice; std::getline(values, choice, '|');) choices.push_back(choice);
  return choices;
}

class Generator {
public:
  Generator(uint64_t seed, const Script &fixed)
      : random{Random{seed}.next()}, fixed(fixed), counts_high(seed % 16 == 15) {}

  Script draw() {
    for (size_t index = 0; ipamir_option_name(index); index++) draw_option(index);
    auto shape = random.among(
        {&Generator::scatter, &Generator::scatter, &Generator::covering, &Generator::cliques,
         &Generator::tables, &Generator::pigeons, &Generator::dense, &Generator::selectors,
         &Generator::knapsacks, &Generator::integer_program, &Generator::counters,
         &Generator::circuit, &Generator::substitutes, &Generator::islands});
    // Presolve at every chance, so that the edits meet what it removed.
    if (random.percent(shape == &Generator::substitutes || shape == &Generator::islands ? 90 : 30)) {
      script.push_back({"option", {}, "presolve", "1000000"});
      script.push_back({"option", {}, "garbage_slack", "0"});
    }
    script.insert(script.end(), fixed.begin(), fixed.end());
    for (const Call &call : script) // some methods take a step for each sum of weights
      if (call.option == "algorithm")
        is_small = call.value != "auto" && call.value != "oll" && weight_style >= 7;
    if (counts_high) return fill_long_cores(), script;
    (this->*shape)();
    for (int phases = random.between(1, 2); phases--;) {
      auto step = random.among({&Generator::edit, &Generator::edit, &Generator::refine,
                                &Generator::what_if, &Generator::reweight, &Generator::retract});
      if (random.percent(70)) query();
      for (int steps = random.between(1, 8); steps--;) {
        (this->*step)();
        if (random.percent(8)) edit();
        query();
      }
    }
    return script;
  }

private:
  Random random;
  const Script &fixed;
  bool counts_high;
  Script script;
  Numbers costly; // for each variable, the literal that tends to have a weight
  Numbers assumptions;
  int groups = 0;
  int weight_style = random.between(0, 9);
  int numbering = random.between(0, 3);
  bool uses_extensions = random.percent(50);
  bool is_small = false;
  bool is_stopped_often = random.percent(25);

  void emit(const char *name, Numbers numbers = {}) { script.push_back({name, numbers}); }

  // ---- Options: each budget is often so small that a tiny problem exhausts it ----

  void draw_option(size_t index) {
    std::string name = ipamir_option_name(index), value;
    bool is_listed_again = std::any_of(fixed.begin(), fixed.end(),
                                       [&](const Call &call) { return call.option == name; });
    long long low, high;
    if (name == "threads") return; // with several, a failure might not happen again
    if (name == "algorithm") {
      value = random.percent(45)   ? "auto"
              : random.percent(20) ? "oll"
                                   : random.among(choices_of(name));
    } else if (std::sscanf(ipamir_option_values(index), "%lld..%lld", &low, &high) == 2) {
      bool is_switch = high - low == 1;
      if (random.percent(is_switch ? 20 : 70))
        value = text_of(std::min(high, low + random.among({0, 0, 1, 2, 5, 20, 100, 900})));
      if (is_switch && !value.empty()) value = ipamir_option_default(index)[0] == '0' ? "1" : "0";
    } else if (*ipamir_option_values(index) && random.percent(60)) {
      value = random.among(choices_of(name));
    }
    if (!value.empty() && !is_listed_again) script.push_back({"option", {}, name, value});
  }

  // ---- Literals, weights and clauses ----

  Number new_variable() {
    Number count = costly.size() + 1;
    Number variable = numbering == 0   ? INT32_MAX - 7919 * (count - 1)
                      : numbering == 1 ? count * 37 % 101
                                       : count;
    costly.push_back(random.percent(50) ? variable : -variable);
    return costly.back();
  }

  Numbers new_variables(int count) {
    Numbers lits;
    if (is_small) count = std::min(count, 6);
    while (count--) lits.push_back(new_variable());
    return lits;
  }

  Number literal(int costly_percent = 50) {
    Number lit = random.among(costly);
    return random.percent(costly_percent) ? lit : -lit;
  }

  Numbers literals(int count, int costly_percent = 50) {
    Numbers lits;
    while (count--) lits.push_back(literal(costly_percent));
    return lits;
  }

  Number weight() {
    switch (weight_style) {
    case 0:
    case 1:
    case 2: return 1;
    case 3:
    case 4: return random.between(1, 3);
    case 5:
    case 6: return random.between(1, 20);
    case 7: return random.between(1, 1000000);
    case 8: return random.among({1, 2, 10, 100, 1000000000});
    default:
      if (numbering % 2) return (Number(1) << 60) + random.between(-3, 3);
      return random.among<Number>(
          {1, 2, MAX_WEIGHT / 4, MAX_WEIGHT / 2, MAX_WEIGHT / 2 + 1, MAX_WEIGHT});
    }
  }

  Number weight_or_zero() { return random.percent(20) ? 0 : weight(); }
  void hard(const Numbers &lits) { emit("clause", joined({IPAMIR_HARD}, lits)); }

  void soft_clause(Number weight, const Numbers &lits) {
    emit("soft_clause", joined({weight}, lits));
    groups++;
  }

  void charge_all() {
    for (Number lit : costly) emit("soft", {lit, weight()});
  }

  void at_most_one(const Numbers &lits) {
    for (size_t second = 0; second < lits.size(); second++)
      for (size_t first = 0; first < second; first++) hard({-lits[first], -lits[second]});
  }

  int group() {
    if (groups == 0 || random.percent(15)) emit("group", {weight_or_zero()}), groups++;
    return random.between(1, groups);
  }

  // A sum that some assignment meets exactly, so that its bound matters and an equality can hold.
  void row(Number group, const Numbers &lits, const char *relation, int true_percent = 50) {
    Numbers terms;
    Number bound = 0;
    int style = random.between(0, 5);
    for (Number lit : lits) {
      Number size = style == 0 ? 1 : style < 4 ? random.between(1, 9 * style) : weight();
      terms.insert(terms.end(), {lit, size});
      if (random.percent(true_percent)) bound += size;
    }
    terms = joined({group, std::min(bound, MAX_WEIGHT)}, terms);
    if (*relation != '>') emit("at_most", terms);
    if (*relation != '<') emit("at_least", terms);
  }

  Numbers some_of(const Numbers &lits, int percent, int sign) {
    Numbers chosen;
    for (Number lit : lits)
      if (random.percent(percent)) chosen.push_back(sign * lit);
    return chosen;
  }

  // ---- Shapes of problem ----

  void scatter() {
    new_variables(random.between(1, 12));
    if (random.percent(75)) charge_all();
    for (int count = random.between(0, 2 * costly.size()); count--;)
      hard(literals(random.among({2, 2, 2, 3, 3, 3, 4, 6}), 80));
  }

  // Large cores that overlap, so that sums are extended and nested.
  void covering() {
    new_variables(random.between(6, 15));
    charge_all();
    int longest = random.between(2, 6);
    for (int count = random.between(2, 4 * costly.size()); count--;) {
      Numbers lits = literals(random.between(2, longest), 100);
      if (lits[0] != lits[1]) hard(lits);
    }
    if (uses_extensions && random.percent(40)) {
      Numbers terms = {IPAMIR_HARD, random.between(2, costly.size() - 2)};
      for (Number lit : costly) terms.insert(terms.end(), {lit, 1});
      emit("at_least", terms);
    }
  }

  void cliques() {
    new_variables(random.between(5, 16));
    charge_all();
    for (int count = random.between(1, 6); count--;) {
      Numbers free = literals(random.between(3, 6), 0);
      std::sort(free.begin(), free.end());
      free.erase(std::unique(free.begin(), free.end()), free.end());
      at_most_one(free);
    }
    if (random.percent(40)) // a dense graph has more cliques than a cover of its edges lists
      for (size_t second = 0; second < costly.size(); second++)
        for (size_t first = 0; first < second; first++)
          if (random.percent(45)) hard({costly[first], costly[second]});
  }

  // Exactly-one domains, and costs on pairs of their values.
  void tables() {
    std::vector<Numbers> domains;
    for (int count = random.between(2, 4); count--;) {
      domains.push_back(new_variables(random.between(3, 4)));
      hard(domains.back());
      if (random.percent(90)) at_most_one(domains.back());
    }
    for (int count = is_small ? 1 : random.between(1, 4); count--;) {
      Numbers rows = random.among(domains), columns = random.among(domains);
      Numbers weights = {weight(), weight()};
      for (Number row : rows)
        for (Number column : columns)
          if (random.percent(75)) soft_clause(random.among(weights), {-row, -column});
    }
  }

  // More pigeons than holes: no proof without conflicts.
  void pigeons() {
    int holes = random.among({2, 3, 3, 3, 4});
    std::vector<Numbers> tenants(holes);
    for (int pigeon = holes + (holes < 4 ? random.between(1, 2) : 1); pigeon--;) {
      Numbers homes = new_variables(holes);
      for (int hole = 0; hole < holes; hole++) tenants[hole].push_back(homes[hole]);
      if (random.percent(25))
        hard(homes);
      else
        soft_clause(weight(), homes);
    }
    for (const Numbers &lits : tenants) at_most_one(lits);
    for (int count = random.between(0, 6); count--;) emit("soft", {literal(80), weight()});
  }

  // Hard clauses near the threshold of satisfiability, and more soft ones than can hold.
  void dense() {
    new_variables(random.between(6, 14));
    if (random.percent(50)) charge_all();
    for (int count = random.between(0, 3 * costly.size()); count--;)
      hard(literals(random.between(3, 4)));
    for (int count = random.between(5, is_small ? 6 : 30); count--;)
      soft_clause(weight(), literals(random.between(1, 3)));
  }

  // Gates that only other gates read, so that one eliminated variable depends on another.
  void circuit() {
    script.push_back({"option", {}, "simplify", "1000000"});
    script.push_back({"option", {}, "reduce_interval", "1"});
    new_variables(random.between(6, 8));
    charge_all();
    for (int count = random.between(15, 28); count--;) hard(literals(3));
    for (int count = random.between(4, 8); count--;) {
      Numbers read = {random.percent(50) ? costly.back() : -costly.back(), literal()};
      Number output = new_variable();
      hard({output, -read[0], -read[1]});
      for (Number lit : read) hard({-output, lit});
    }
    if (random.percent(50)) emit("soft", {costly.back(), weight()});
  }

  // Soft clauses as a user of the standard states them, each with a variable of its own.
  void selectors() {
    new_variables(random.between(2, 5));
    std::vector<Numbers> clauses(random.between(4, 11));
    for (Numbers &clause : clauses) clause = literals(random.between(1, 2));
    for (Numbers &clause : clauses) {
      hard(joined(clause, {new_variable()}));
      emit("soft", {costly.back(), weight()});
    }
  }

  // Pairs of literals that occur almost alike, so that one often dominates the other. Some are
  // paid for through a soft literal of their own.
  void substitutes() {
    std::vector<Numbers> pairs(is_small ? 2 : random.between(3, 5));
    int sign = random.percent(70) ? 1 : -1, row_percent = random.among({0, 0, 40, 100});
    for (Numbers &pair : pairs) {
      pair = new_variables(2);
      if (random.percent(40)) hard({-sign * pair[0], -sign * pair[1]});
      for (Number lit : pair) {
        bool is_indirect = random.percent(20);
        if (is_indirect) hard({-lit, new_variable()});
        emit("soft", {is_indirect ? costly.back() : lit, weight()});
        if (random.percent(20)) hard({-sign * lit, literal()});
      }
    }
    for (int count = random.between(3, 7); count--;) {
      Numbers lits;
      for (const Numbers &pair : pairs)
        if (random.percent(55)) lits = joined(lits, some_of(pair, 80, sign));
      if (lits.size() < 2) continue;
      if (random.percent(row_percent))
        row(random.percent(85) ? IPAMIR_HARD : group(), lits, sign > 0 ? ">" : "<", 40);
      else if (sign > 0 || random.percent(30))
        hard(lits);
      else
        at_most_one(lits);
    }
  }

  // Parts that share no variable, with turns too short to solve one.
  void islands() {
    script.push_back({"option", {}, "slice", text_of(random.among({1, 20, 200}))});
    for (int parts = is_small ? 2 : random.between(2, 3); parts--;) {
      Numbers members = new_variables(is_small ? 4 : random.between(4, 5));
      for (int count = random.between(4, 9); count--;) {
        Numbers lits;
        for (int size = random.between(2, 3); size--;)
          lits.push_back(random.among(members) * (random.percent(75) ? 1 : -1));
        hard(lits);
      }
    }
    charge_all();
  }

  // Fractional relaxations, with covers to cut them off.
  void knapsacks() {
    new_variables(random.between(6, 15));
    charge_all();
    for (int count = random.between(1, 4); count--;)
      row(random.percent(85) ? IPAMIR_HARD : group(), some_of(costly, 85, -1), "<");
    for (int count = random.between(0, 8); count--;) hard(literals(2, 100));
  }

  void integer_program() {
    new_variables(random.between(4, 14));
    if (random.percent(85)) charge_all();
    for (int count = random.between(1, 7); count--;) {
      const char *relation = random.among({"<", "<", ">", ">", "="});
      row(random.percent(70) ? IPAMIR_HARD : group(),
          literals(random.between(2, 9), random.among({0, 50, 100})), relation,
          *relation == '<' ? 65 : 40);
    }
  }

  // Outputs that count their inputs in unary: the first says one or more, and so on.
  Numbers totalizer(const Numbers &inputs) {
    if (inputs.size() == 1) return inputs;
    auto middle = inputs.begin() + inputs.size() / 2;
    Numbers left = totalizer({inputs.begin(), middle}), right = totalizer({middle, inputs.end()});
    Numbers outputs;
    while (outputs.size() < inputs.size()) outputs.push_back(new_variable());
    for (size_t first = 0; first <= left.size(); first++)
      for (size_t second = first ? 0 : 1; second <= right.size(); second++) {
        Numbers clause = {outputs[first + second - 1]};
        if (first) clause.push_back(-left[first - 1]);
        if (second) clause.push_back(-right[second - 1]);
        hard(clause);
      }
    return outputs;
  }

  // A bound on a count, as a user of the standard has to state it.
  void counters() {
    Numbers items = new_variables(random.between(4, 6));
    charge_all();
    for (int count = random.between(0, 4); count--;) hard(literals(random.between(2, 3), 100));
    Number output = random.among(totalizer(some_of(items, 100, -1)));
    if (random.percent(50))
      hard({-output});
    else
      assumptions = {-output};
  }

  // Ever more members of a long core are assumed to be true, so that its sum has to count them.
  void fill_long_cores() {
    Numbers members = new_variables(random.between(7, 14));
    if (random.percent(50)) weight_style = 0;
    charge_all();
    hard(members);
    if (random.percent(50)) hard(literals(6, 100));
    for (int steps = random.between(2, 5); steps--;) {
      query();
      assumptions = literals(random.between(2, 14), 100);
    }
  }

  // ---- What happens between queries ----

  void refine() {
    int style = random.percent(70) ? numbering % 2 : random.between(0, CUT_STYLES - 1);
    for (int count = random.among({1, 1, 1, 2, 3}); count--;)
      emit("cut", {style, random.between(0, 9999)});
  }

  void what_if() {
    Numbers kept;
    for (Number lit : assumptions)
      if (random.percent(60)) kept.push_back(lit);
    assumptions = joined(kept, literals(random.among({0, 1, 1, 2, 3}), 35));
  }

  void reweight() {
    for (int count = random.among({1, 1, 2, 4, 12}); count--;) {
      if (groups && random.percent(60))
        emit("weight", {group(), weight_or_zero()});
      else
        emit("soft", {literal(85), weight_or_zero()});
    }
  }

  // Groups come and go, and leave garbage to be forgotten.
  void retract() {
    for (int count = random.between(1, 3); count--;) {
      int number = group();
      if (random.percent(60)) emit("clear", {number});
      if (random.percent(30)) emit("weight", {number, weight_or_zero()});
      if (random.percent(50)) emit("enforce", {number, random.percent(70)});
      if (random.percent(30))
        row(number, literals(random.between(2, 6)), random.among({"<", ">", "="}));
      if (random.percent(15)) add_xor(number);
      for (int clauses = random.between(0, 2); clauses--;)
        emit("clause", joined({number}, literals(random.between(1, 3), 75)));
    }
    if (random.percent(30)) soft_clause(weight(), literals(random.between(1, 3), 20));
  }

  void edit() {
    if (random.percent(40))
      what_if();
    else if (random.percent(50))
      assumptions.clear();
    for (int count = random.among({0, 1, 1, 2, 3, 6}); count--;) {
      int kind = random.between(0, uses_extensions ? 17 : 8);
      if (kind < 3)
        hard(literals(
            random.percent(1) ? random.between(0, 1) : random.among({1, 2, 2, 3, 3, 3, 5}), 75));
      else if (kind < 7)
        emit("soft", {literal(80), weight_or_zero()});
      else if (kind < 8)
        refine();
      else if (kind < 9) {
        if (costly.size() < 16) emit("soft", {new_variable(), weight_or_zero()});
      } else if (kind < 11)
        soft_clause(weight_or_zero(), literals(random.between(0, 3), 20));
      else if (kind < 15)
        edit_group();
      else if (kind < 16)
        random.percent(65) ? add_sum() : add_xor(random.percent(40) ? IPAMIR_HARD : group());
      else if (kind < 17)
        emit("hint", literals(random.between(1, 2 * costly.size())));
      else
        disturb();
    }
  }

  void edit_group() {
    int number = group(), kind = random.between(0, 19);
    if (kind < 5)
      emit("weight", {number, weight_or_zero()});
    else if (kind < 10)
      emit("enforce", {number, random.percent(60)});
    else if (kind < 12)
      emit("assume_group", {number});
    else if (kind < 13)
      emit("clear", {number});
    else if (kind < 14)
      emit("enforce_if", {number, literal()});
    else
      emit("clause", joined({number}, literals(random.between(1, 3), 75)));
  }

  void add_sum() {
    Numbers terms;
    Number bound = random.between(-1, 1);
    bool is_weighted = random.percent(50);
    for (int count = random.between(0, 8); count--;) {
      terms.insert(terms.end(), {literal(), is_weighted ? weight_or_zero() : 1});
      if (random.percent(50)) bound += terms.back();
    }
    Numbers head = {random.percent(30) ? IPAMIR_HARD : group(),
                    std::clamp<Number>(bound, 0, MAX_WEIGHT)};
    emit(random.percent(50) ? "at_most" : "at_least", joined(head, terms));
  }

  void add_xor(int group) {
    emit("xor", joined({group, random.percent(50)}, literals(random.among({0, 1, 2, 3, 5, 6, 9}))));
  }

  void disturb() {
    size_t options = 0;
    while (ipamir_option_name(options)) options++;
    if (random.percent(40))
      emit(random.percent(50) ? "clone" : "rebuild");
    else if (random.percent(25))
      emit("assume", literals(2)), emit("clear_assumptions");
    else
      draw_option(random.percent(50) ? 0 : random.between(0, options - 1));
  }

  void query() {
    while (random.percent(is_stopped_often ? 50 : 3)) {
      if (!assumptions.empty()) emit("assume", assumptions);
      emit("solve", {random.between(0, random.among({2, 10, 40, 200}))});
      if (random.percent(40)) return; // the next edit meets half-done work
    }
    if (uses_extensions && random.percent(10)) {
      if (!assumptions.empty()) emit("assume", assumptions);
      emit("target", {std::min(weight() * random.between(0, 5), MAX_WEIGHT)});
      emit("solve");
      if (random.percent(50)) return;
    }
    if (!assumptions.empty()) emit("assume", assumptions);
    emit("solve");
    if (uses_extensions && random.percent(40)) emit("snapshot");
  }
};

} // namespace

Script draw_script(uint64_t seed, const Script &fixed) { return Generator(seed, fixed).draw(); }

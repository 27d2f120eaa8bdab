// Lists the Pareto front of a problem with two objectives, on any IPAMIR solver: pareto FILE.bicnf
//
//   h LITERALS 0         a hard clause
//   1 WEIGHT LITERAL 0   the literal adds WEIGHT to the first objective when true
//   2 WEIGHT LITERAL 0   the same for the second
//
// The solver minimises the first objective. After each solution, unit clauses on a totalizer demand
// a smaller second objective, until there is no solution left. That totalizer grows with the number
// of different sums, so put the objective with the smaller weights second. The program gives up if
// one node would need over 20 million clauses.
#include <algorithm>
#include <map>
#include <optional>

#include "common.h"

namespace {

using Objective = std::map<Literal, Weight>;

// For each sum that a set of weighted literals can reach, a literal which that sum makes true.
using Sums = std::map<Weight, Literal>;

constexpr size_t kMostClausesInAMerge = 20'000'000;

struct Point {
  Weight first, second;
  std::string values;  // one digit for each variable
};

class Front {
 public:
  void read(const std::string &path) {
    Weight totals[2] = {0, 0};
    for_each_line(path, 'c', [&](const std::vector<std::string> &words) {
      if (words.size() < 2 || words.back() != "0") throw std::runtime_error("no closing 0");
      if (words[0] == "h") {
        std::vector<Literal> clause;
        for (size_t i = 1; i + 1 < words.size(); i++) clause.push_back(literal(words[i]));
        solver_.add_hard(clause);
      } else if ((words[0] == "1" || words[0] == "2") && words.size() == 4) {
        size_t index = words[0] == "2";
        Weight weight = parse<Weight>(words[1], "a weight");
        add_weight(totals[index], weight);
        objectives_[index][literal(words[2])] += weight;
      } else {
        throw std::runtime_error("expected h LITERALS 0, or 1 or 2 and then WEIGHT LITERAL 0");
      }
    });
    for (auto [literal, weight] : objectives_[0]) solver_.set_weight(literal, weight);
    last_variable_ = input_variables_;
  }

  void enumerate() {
    std::optional<Point> candidate;
    Sums allowed;
    while (solver_.solve()) {
      Point point = read_point();
      // A candidate is on the front once a better second objective costs more in the first.
      if (candidate && candidate->first < point.first) print(*candidate);
      bool is_first = !candidate;
      candidate = point;
      if (point.second == 0) break;
      if (is_first) allowed = totalize(point.second);
      while (!allowed.empty() && allowed.rbegin()->first >= point.second) {
        solver_.add_hard({-allowed.rbegin()->second});
        allowed.erase(std::prev(allowed.end()));
      }
    }
    if (candidate) print(*candidate);
    std::cout << "points " << points_ << '\n';
  }

 private:
  Literal literal(const std::string &word) {
    Literal literal = parse<Literal>(word, "a literal");
    if (literal == 0 || literal == INT32_MIN) throw std::runtime_error(word + " is no literal");
    input_variables_ = std::max(input_variables_, std::abs(literal));
    return literal;
  }

  Point read_point() const {
    Point point{solver_.cost(), 0, ""};
    for (auto [literal, weight] : objectives_[1]) {
      if (solver_.is_true(literal)) point.second += weight;
    }
    for (Literal before = 0; before < input_variables_; before++) {
      point.values += solver_.is_true(before + 1) ? '1' : '0';
    }
    return point;
  }

  // A generalized totalizer of the second objective. Sums above `cap` count as `cap`.
  Sums totalize(Weight cap) {
    std::vector<Sums> nodes;
    for (auto [literal, weight] : objectives_[1]) {
      if (weight > 0) nodes.push_back({{std::min(weight, cap), literal}});
    }
    for (size_t next = 0; next + 1 < nodes.size(); next += 2) {
      nodes.push_back(merge(std::move(nodes[next]), std::move(nodes[next + 1]), cap));
    }
    return nodes.back();
  }

  Sums merge(Sums left, Sums right, Weight cap) {
    if (left.size() * right.size() > kMostClausesInAMerge) {
      throw std::runtime_error("the second objective has too many different sums to encode");
    }
    Sums merged;
    auto reaches = [&](Weight sum) {
      Literal &output = merged[std::min(sum, cap)];
      return output ? output : output = new_variable();
    };
    for (auto [sum, input] : left) solver_.add_hard({-input, reaches(sum)});
    for (auto [sum, input] : right) {
      solver_.add_hard({-input, reaches(sum)});
      for (auto [other_sum, other] : left) {
        solver_.add_hard({-input, -other, reaches(sum + other_sum)});
      }
    }
    return merged;
  }

  Literal new_variable() {
    if (last_variable_ == INT32_MAX) throw std::runtime_error("no variable is left to encode with");
    return ++last_variable_;
  }

  void print(const Point &point) {
    std::cout << "o " << point.first << ' ' << point.second << "\nv " << point.values << std::endl;
    points_++;
  }

  Solver solver_;
  Objective objectives_[2];
  Literal input_variables_ = 0;
  Literal last_variable_ = 0;
  size_t points_ = 0;
};

}  // namespace

int main(int argc, char **argv) {
  return run_on_file(argc, argv, [](const std::string &path) {
    Front front;
    front.read(path);
    front.enumerate();
  });
}

// Correlation clustering on any IPAMIR solver: cluster FILE
//
//   similar A B WEIGHT     costs WEIGHT if items A and B are in different clusters
//   different A B WEIGHT   costs WEIGHT if they are in the same one
//   must A B               they have to be in the same cluster
//   cannot A B             they have to be in different ones
//
// A variable says that two items are together. Transitivity would take three clauses for every
// three items, so only those that an optimum violates are added, until it violates none.
#include <algorithm>
#include <map>

#include "common.h"

namespace {

using Item = size_t;

class Clustering {
 public:
  void read(const std::string &path) {
    std::map<Literal, Weight> weights;
    for_each_line(path, '#', [&](const std::vector<std::string> &words) {
      const std::string &kind = words[0];
      bool soft = kind == "similar" || kind == "different";
      if (!soft && kind != "must" && kind != "cannot") {
        throw std::runtime_error("expected similar, different, must or cannot, found " + kind);
      }
      if (words.size() != (soft ? 4 : 3)) {
        throw std::runtime_error(kind + " takes two items" + (soft ? " and a weight" : ""));
      }
      if (words[1] == words[2]) throw std::runtime_error(words[1] + " is paired with itself");
      Item first = item(words[1]), second = item(words[2]);
      Literal wish = (kind == "similar" || kind == "must" ? 1 : -1) * together(first, second);
      if (soft) add_weight(weights[-wish], parse<Weight>(words[3], "a weight"));
      else solver_.add_hard({wish});
    });
    for (auto [literal, weight] : weights) solver_.set_weight(literal, weight);
  }

  void solve() {
    for (int round = 1; solver_.solve(); round++) {
      Weight cost = solver_.cost();
      read_partners();
      size_t added = add_violated_transitivity();
      std::cout << "round " << round << ": cost " << cost << ", " << added << " clauses added\n";
      if (added == 0) return print_clusters(cost);
    }
    std::cout << "no clustering keeps every must and cannot pair\n";
  }

 private:
  Item item(const std::string &name) {
    auto [entry, is_new] = items_.try_emplace(name, names_.size());
    if (is_new) names_.push_back(name);
    return entry->second;
  }

  // A pair gets its variable when it is first mentioned. Until then it counts as apart.
  Literal together(Item first, Item second) {
    auto next = static_cast<Literal>(pairs_.size() + 1);
    return pairs_.try_emplace(std::minmax(first, second), next).first->second;
  }

  // Adding a clause ends the right to read the model, so all of it is read first.
  void read_partners() {
    partners_.assign(names_.size(), {});
    for (auto [pair, variable] : pairs_) {
      if (!solver_.is_true(variable)) continue;
      partners_[pair.first].push_back(pair.second);
      partners_[pair.second].push_back(pair.first);
    }
  }

  size_t add_violated_transitivity() {
    size_t added = 0;
    for (Item middle = 0; middle < names_.size(); middle++) {
      for (Item left : partners_[middle]) {
        for (Item right : partners_[middle]) {
          if (left >= right || are_partners(left, right)) continue;
          solver_.add_hard(
              {-together(left, middle), -together(middle, right), together(left, right)});
          added++;
        }
      }
    }
    return added;
  }

  bool are_partners(Item first, Item second) const {
    return std::binary_search(partners_[first].begin(), partners_[first].end(), second);
  }

  void print_clusters(Weight cost) const {
    std::cout << "optimum " << cost << '\n';
    for (Item leader = 0; leader < names_.size(); leader++) {
      if (!partners_[leader].empty() && partners_[leader].front() < leader) continue;
      std::cout << "cluster " << names_[leader];
      for (Item member : partners_[leader]) std::cout << ' ' << names_[member];
      std::cout << '\n';
    }
  }

  Solver solver_;
  std::vector<std::string> names_;
  std::map<std::string, Item> items_;
  std::map<std::pair<Item, Item>, Literal> pairs_;
  std::vector<std::vector<Item>> partners_;  // in the last model; sorted, because pairs_ is
};

}  // namespace

int main(int argc, char **argv) {
  return run_on_file(argc, argv, [](const std::string &path) {
    Clustering clustering;
    clustering.read(path);
    clustering.solve();
  });
}

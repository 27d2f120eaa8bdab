// A sequence of calls to the C interface, and its text form: one call a line, `#` for comments.
//
//   option NAME VALUE           clause GROUP LIT...        soft LIT WEIGHT
//   soft_clause WEIGHT LIT...   at_most GROUP BOUND (LIT WEIGHT)...   at_least likewise
//   group WEIGHT                weight GROUP WEIGHT        enforce GROUP 0|1
//   enforce_if GROUP LIT        clear GROUP                assume LIT...
//   assume_group GROUP          clear_assumptions          hint LIT...
//   clone                       snapshot                   solve [POLLS before it is stopped]
//   xor GROUP 0|1 LIT...        target COST                rebuild, from what the solver lists
//   cut STYLE SEED              a hard clause that the last solution falsifies
//   prove                       from here on, answers are logged, and the checker must accept them
//   trust                       from here on, answers are not compared with the reference
//
// A call that names a group which does not exist is skipped, so any part of a script is a script.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

using Number = __int128;
using Numbers = std::vector<Number>;

struct Call {
  std::string name;
  Numbers numbers;
  std::string option = {}, value = {};
};

using Script = std::vector<Call>;

enum CutStyle { CUT_PAID, CUT_SOFT, CUT_ANY, CUT_STYLES };

std::string text_of(Number number);
std::string text_of(const Call &call);
Script read_script(const std::string &path);
void write_script(const Script &script, const std::string &comment, const std::string &path);

// The same script for the same seed and table of options. `fixed` options override drawn ones.
Script draw_script(uint64_t seed, const Script &fixed);

// SplitMix64: unlike <random>'s distributions, the same everywhere.
struct Random {
  uint64_t state;

  uint64_t next() {
    uint64_t mixed = state += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return mixed ^ mixed >> 31;
  }
  int between(int low, int high) { return low + next() % (high - low + 1); }
  bool percent(int chance) { return between(0, 99) < chance; }
  template <class T> T among(const std::vector<T> &values) {
    return values[next() % values.size()];
  }
  template <class T> T among(std::initializer_list<T> values) {
    return values.begin()[next() % values.size()];
  }
};

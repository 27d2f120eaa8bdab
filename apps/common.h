// What the C++ applications share: an IPAMIR solver as an object, and reading a file by lines.
#pragma once

#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "ipamir.h"

using Literal = int32_t;
using Weight = uint64_t;

class Solver {
 public:
  Solver() = default;
  Solver(const Solver &) = delete;
  Solver &operator=(const Solver &) = delete;
  ~Solver() { ipamir_release(handle_); }

  void add_hard(const std::vector<Literal> &clause) {
    for (Literal literal : clause) ipamir_add_hard(handle_, literal);
    ipamir_add_hard(handle_, 0);
  }

  void set_weight(Literal literal, Weight weight) { ipamir_add_soft_lit(handle_, literal, weight); }

  // True with an optimum, false if there is no solution.
  bool solve() {
    int status = ipamir_solve(handle_);
    if (status != 30 && status != 20) {
      throw std::runtime_error("the solver gave up with status " + std::to_string(status));
    }
    return status == 30;
  }

  Weight cost() const { return ipamir_val_obj(handle_); }

  bool is_true(Literal literal) const {
    return (ipamir_val_lit(handle_, std::abs(literal)) > 0) == (literal > 0);
  }

 private:
  void *handle_ = ipamir_init();
};

inline void add_weight(Weight &total, Weight amount) {
  if (total > UINT64_MAX - amount) throw std::runtime_error("the weights add up to over 64 bits");
  total += amount;
}

template <class Number>
Number parse(const std::string &word, const char *meaning) {
  Number number;
  auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size()) {
    throw std::runtime_error(std::string("expected ") + meaning + ", found " + word);
  }
  return number;
}

// Calls `handle` with the words of each line that is not blank or a comment, and adds the file and
// line to the message of what it throws.
template <class Handler>
void for_each_line(const std::string &path, char comment, Handler handle) {
  std::ifstream file(path);
  std::string line;
  for (long number = 1; std::getline(file, line); number++) {
    std::istringstream stream(line);
    std::vector<std::string> words;
    for (std::string word; stream >> word;) words.push_back(word);
    if (words.empty() || words[0][0] == comment) continue;
    try {
      handle(words);
    } catch (const std::runtime_error &error) {
      throw std::runtime_error(path + ":" + std::to_string(number) + ": " + error.what());
    }
  }
  if (!file.eof()) throw std::runtime_error(path + ": cannot be read");
}

// The main function of a program that takes one file.
inline int run_on_file(int argc, char **argv, void (*job)(const std::string &path)) {
  if (argc != 2) {
    std::cerr << "usage: " << argv[0] << " FILE\n";
    return 2;
  }
  try {
    job(argv[1]);
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}

// Performs a script on a real solver and on the reference, and compares them at every query.
#pragma once

#include <cstdio>
#include <map>
#include <stdexcept>

#include "script.h"

struct Mismatch : std::runtime_error {
  using runtime_error::runtime_error;
};

struct Conditions {
  std::FILE *log = nullptr;    // receives each call before it is made, with `cut` as its clause
  long throwing_callback = -1; // this call of a callback, counted over the script, throws
};

struct Outcome {
  std::map<std::string, uint64_t> counts; // the solver's statistics, and answers by status
  long callbacks = 0;
  long last_polls = 0;   // in the last solve
  bool was_lost = false; // to an injected fault, and in the documented way
};

// Throws Mismatch at the first wrong answer.
Outcome run(const Script &script, const Conditions &conditions = {});

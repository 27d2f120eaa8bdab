// Replaces malloc and `new` for the whole process, so that chosen allocations can be made to fail.
#pragma once

#include <atomic>

// One for all threads, so that the library's own threads have their share of failures.
struct Allocations {
  std::atomic<bool> is_watched; // set during calls of the library; others are left alone
  std::atomic<long> count;      // watched ones so far
  std::atomic<long> first_failure, last_failure; // counted from 1; 0 for none

  bool has_failed() const { return first_failure && count >= first_failure; }
  void plan(long first, long last) { count = 0, first_failure = first, last_failure = last; }
};

extern Allocations allocations;

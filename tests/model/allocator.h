// Replaces malloc and `new` for the whole process, so that chosen allocations can be made to fail.
#pragma once

struct Allocations {
  bool is_watched; // set during calls of the library; other allocations are left alone
  long count;      // watched ones so far
  long first_failure, last_failure; // counted from 1; 0 for none

  bool has_failed() const { return first_failure && count >= first_failure; }
};

extern thread_local Allocations allocations;

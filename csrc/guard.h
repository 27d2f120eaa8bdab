// Keeps exceptions inside the library. Every exported function goes through one of these.
#pragma once

#include "ipamir_py/engine/base/failure.h"

namespace ipamir {

// Inside a catch block. The engine may have been halfway through a change, so the solver is lost.
[[gnu::cold, gnu::noinline]] inline void lose_to_exception(void *solver) {
  Failure failure = current_failure();
  int kind = failure.is_lack_of_memory ? IPAMIR_ERROR_MEMORY : IPAMIR_ERROR_INTERNAL;
  engine_fail(solver, kind, failure.text, true);
}

// False if `body` threw.
template <class Body> bool survives(void *solver, Body body) {
  try {
    body();
    return true;
  } catch (...) {
    lose_to_exception(solver);
    return false;
  }
}

// For a function that changes a solver. `refused` is the result if the solver cannot be called.
template <class Result, class Solver, class... Parameters, class... Arguments>
Result change_or(Result refused, Result (*function)(Solver *, Parameters...), void *solver,
                 Arguments... arguments) {
  Result result = refused;
  if (engine_refusal(solver) == IPAMIR_OK)
    survives(solver, [&] { result = function(static_cast<Solver *>(solver), arguments...); });
  return result;
}

// The same for one that returns the kind of its error, or nothing.
template <class Solver, class... Parameters, class... Arguments>
int change(int (*function)(Solver *, Parameters...), void *solver, Arguments... arguments) {
  int kind = change_or(-1, function, solver, arguments...);
  return kind == -1 ? engine_last_error_kind(solver) : kind;
}

template <class Solver, class... Parameters, class... Arguments>
bool change(void (*function)(Solver *, Parameters...), void *solver, Arguments... arguments) {
  return engine_refusal(solver) == IPAMIR_OK &&
         survives(solver, [&] { function(static_cast<Solver *>(solver), arguments...); });
}

// For a function that reads a solver or a snapshot. Without one, the result is 0.
template <class Result, class Answer, class... Parameters, class... Arguments>
Result read(Result (*function)(Answer *, Parameters...), void *handle, Arguments... arguments) {
  Result result{};
  if (handle)
    survives(handle, [&] { result = function(static_cast<Answer *>(handle), arguments...); });
  return result;
}

// For one that needs a solver, in any state: a snapshot counts as none.
inline void *only_solver(void *handle) { return engine_is_solver(handle) ? handle : nullptr; }

// Converts to whichever class of the engine a function expects.
struct Handle {
  void *pointer;
  template <class T> operator T *() const { return static_cast<T *>(pointer); }
};

} // namespace ipamir

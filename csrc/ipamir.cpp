// The ten standard functions.
#include "guard.h"

using namespace ipamir;

const char *ipamir_signature(void) { return "ipamir_py"; }

void *ipamir_init(void) {
  void *solver = nullptr;
  prepare_to_throw();
  if (survives(nullptr, [&] { engine_init(&solver); })) return solver;
  engine_release(solver);
  return nullptr;
}

void ipamir_release(void *solver) { engine_release(solver); }

// Called once per literal, so worth compiling as one piece.
[[gnu::flatten]] void ipamir_add_hard(void *solver, int32_t lit_or_zero) {
  change(engine_add_hard, solver, lit_or_zero);
}

void ipamir_add_soft_lit(void *solver, int32_t lit, uint64_t weight) {
  change(engine_add_soft_lit, solver, lit, weight);
}

void ipamir_assume(void *solver, int32_t lit) { change(engine_assume, solver, lit); }

int ipamir_solve(void *solver) {
  if (engine_is_solver(solver)) engine_forget_answer(Handle{solver});
  return change_or<int>(IPAMIR_ERROR, engine_solve, solver);
}

uint64_t ipamir_val_obj(void *solver) { return read(engine_val_obj, solver); }

int32_t ipamir_val_lit(void *solver, int32_t lit) { return read(engine_val_lit, solver, lit); }

void ipamir_set_terminate(void *solver, void *state, int (*terminate)(void *state)) {
  if (engine_is_solver(solver)) engine_set_terminate(Handle{solver}, state, terminate);
}

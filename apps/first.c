/* A first IPAMIR program: choose how to travel, then change your mind twice. */
#include <inttypes.h>
#include <stdio.h>

#include "ipamir.h"

enum { TRAIN = 1, PLANE = 2, HOTEL = 3 };

static void solve_and_show(void *solver, const char *situation) {
  if (ipamir_solve(solver) != 30) {
    printf("%s: no optimum\n", situation);
    return;
  }
  printf("%s: go by %s for %" PRIu64 "\n", situation,
         ipamir_val_lit(solver, TRAIN) > 0 ? "train" : "plane", ipamir_val_obj(solver));
}

int main(void) {
  void *solver = ipamir_init();

  /* Hard clauses: take the train or the plane, and the train means a night in a hotel. */
  const int32_t clauses[] = {TRAIN, PLANE, 0, -TRAIN, HOTEL, 0};
  for (size_t i = 0; i < sizeof clauses / sizeof *clauses; i++) ipamir_add_hard(solver, clauses[i]);

  /* A soft literal costs its weight when it is true. */
  ipamir_add_soft_lit(solver, TRAIN, 60);
  ipamir_add_soft_lit(solver, PLANE, 200);
  ipamir_add_soft_lit(solver, HOTEL, 90);
  solve_and_show(solver, "as planned");

  /* An assumption holds for one call. */
  ipamir_assume(solver, -HOTEL);
  solve_and_show(solver, "if the hotel is full");

  /* A new weight replaces the old one. */
  ipamir_add_soft_lit(solver, HOTEL, 120);
  solve_and_show(solver, "with a dearer hotel");

  ipamir_release(solver);
  return 0;
}

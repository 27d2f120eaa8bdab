"""A caller who keeps stopping the solver."""

from itertools import count


def solve_impatiently(solver, assumptions, must_stop=True):
    """Stops every solve at its third poll."""
    for attempt in range(2000):
        polls = count(1)
        solver.terminate_when(lambda polls=polls: next(polls) >= 3)
        status = solver.solve()
        if status not in (0, 10):
            assert attempt > 0 or assumptions or not must_stop, "the first query was not stopped"
            return status
        solver.assume_lits(assumptions, len(assumptions))
    return status

"""A caller who keeps stopping the solver."""


def solve_impatiently(solver, assumptions, must_stop=True):
    """Stops every solve at its third poll."""
    for attempt in range(2000):
        solver.stop_after(2)
        status = solver.solve()
        if status not in (0, 10):
            assert attempt > 0 or assumptions or not must_stop, "the first query was not stopped"
            return status
        solver.assume_lits(assumptions, len(assumptions))
    return status

# Failed-literal probing: a literal whose propagation ends in a conflict is false for good.
from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport NONE, Lit, negate
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.proof.consequences cimport log_core
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL, ROOT_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport Trail, assign, probe_lit


cdef inline bint probe_literals(Trail* trail, Lit* cursor, uint64_t ticks) noexcept nogil:
    """Only facts may be assigned. False if the clauses turn out to be unsatisfiable."""
    cdef Stop* stop = &trail.context.stop
    cdef uint64_t end = stop.ticks + ticks
    cdef bint fails
    for _ in range(trail.values.size):
        if not trail.propagate():
            return False
        if stop.ticks > end or user_stopped(stop):
            break
        stop.ticks += 1
        cursor[0] = (cursor[0] + 1) % trail.values.size
        if trail.values[cursor[0]] == 0 and trail.table.lists[negate(cursor[0])].binary_count:
            fails = not probe_lit(trail, cursor[0])
            trail.undo_probes(ASSUMPTION_LEVEL)
            if fails:
                trail.context.statistics.failed_literals += 1
                log_core(&trail.logger, cursor, 1)
                assign(trail, negate(cursor[0]), ROOT_LEVEL, NONE)
    return True

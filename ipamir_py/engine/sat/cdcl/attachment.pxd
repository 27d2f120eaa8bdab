# Adds a clause in the middle of a search.
from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, negate
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL, Reason
from ipamir_py.engine.sat.cdcl.trail cimport (
    Trail, assign_by_ternary, is_short, level_of, propagate_again)


cdef inline uint32_t false_until(Trail* trail, Lit lit) noexcept nogil:
    return level_of(trail, lit) if trail.values[lit] < 0 else NONE


cdef inline void move_best_watch(Trail* trail, Vec[Lit]& lits, uint32_t place) noexcept nogil:
    cdef uint32_t best = place
    for index in range(place + 1, lits.size):
        if trail.values[lits[best]] >= 0:
            break
        if false_until(trail, lits[index]) > false_until(trail, lits[best]):
            best = index
    lits[place], lits[best] = lits[best], lits[place]


cdef inline void attach_under_trail(Trail* trail, Vec[Lit]& lits, uint8_t flags) noexcept nogil:
    """Undoes only the levels at which the clause should have propagated."""
    move_best_watch(trail, lits, 0)
    move_best_watch(trail, lits, 1)
    cdef Lit first = lits[0]
    cdef uint32_t level = false_until(trail, lits[1])
    cdef Reason reason = trail.attach(lits.data, lits.size, flags)
    if level == NONE or (trail.values[first] > 0 and level_of(trail, first) <= level):
        return
    if false_until(trail, first) > level:
        trail.backtrack(level)
        assign_by_ternary(trail, first, level, reason,
                          lits[2] if lits.size == 3 and is_short(3, flags) else NONE)
    elif level > ASSUMPTION_LEVEL:
        trail.backtrack(level - 1)
    else:
        trail.backtrack(ASSUMPTION_LEVEL)
        propagate_again(trail, negate(first))
        propagate_again(trail, negate(lits[1]))

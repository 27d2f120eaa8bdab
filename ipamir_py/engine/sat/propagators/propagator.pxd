from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit
from ipamir_py.engine.sat.cdcl.arena cimport GARBAGE, UNWATCHED, Reason, allocate
from ipamir_py.engine.sat.cdcl.trail cimport Span, Trail, assign


# Reasoning that the built-in oracle consults after its own, and that then steers its search.
cdef cppclass Propagator:
    bint is_busy  # it had to yield, and has more to say before the next decision

    # It may assign literals; False is a conflict, as in the trail.
    bint propagate() noexcept nogil
    Lit branch() noexcept nogil  # a free literal to decide, or NONE to go by activity
    Lit choose_phase(Lit decision) noexcept nogil  # for a decision by activity
    bint wants_restart() noexcept nogil  # and if so, it counts as done


cdef inline void imply_all(Trail* trail, Vec[Lit]& free_lits, Vec[Lit]& false_lits) noexcept nogil:
    """How a propagator assigns literals: each makes a valid clause with those false ones."""
    cdef Reason reason = allocate(trail.arena, false_lits.data, false_lits.size,
                                  UNWATCHED | GARBAGE)
    cdef Lit lit
    for lit in free_lits:
        assign(trail, lit, trail.level, reason)


cdef inline void report_conflict(Trail* trail, Vec[Lit]& false_lits) noexcept nogil:
    """A valid clause, which must stay as it is until the propagator is next called."""
    trail.conflict = Span(false_lits.data, false_lits.size)
    trail.conflict_clause = NONE
    trail.context.statistics.bound_conflicts += 1

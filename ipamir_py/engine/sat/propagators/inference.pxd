# For reasoning that needs no assumption, and so may find facts.
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, literal, positive
from ipamir_py.engine.sat.cdcl.arena cimport (
    ASSUMPTION_LEVEL, GARBAGE, ROOT_LEVEL, UNWATCHED, allocate)
from ipamir_py.engine.sat.cdcl.trail cimport Span, Trail, assign


cdef inline void add_cause(Trail* trail, Var assigned, Vec[Lit]& false_lits) noexcept nogil:
    if trail.assignments[assigned].level != ROOT_LEVEL:
        false_lits.push(literal(assigned, trail.values[positive(assigned)] < 0))


cdef inline bint infer(Trail* trail, Lit lit, Vec[Lit]& false_lits) noexcept nogil:
    """The literal is not true, or is NONE, and makes a valid clause with the others. False on a
    conflict; they must then stay as they are."""
    trail.context.stop.ticks += 4 + false_lits.size // 2
    if lit == NONE or trail.values[lit] < 0:
        if lit != NONE:
            false_lits.push(lit)
        trail.conflict = Span(false_lits.data, false_lits.size)
        trail.conflict_clause = NONE
        return False
    if false_lits.size == 0 and trail.level == ASSUMPTION_LEVEL:
        assign(trail, lit, ROOT_LEVEL, NONE)
    else:
        assign(trail, lit, trail.level,
               allocate(trail.arena, false_lits.data, false_lits.size, UNWATCHED | GARBAGE))
    return True

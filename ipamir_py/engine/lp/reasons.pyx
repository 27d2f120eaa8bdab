from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, literal, negate, var_of
from ipamir_py.engine.lp.lp cimport Lp, sort_key
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL, ROOT_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport Trail, level_of
from ipamir_py.engine.sat.inprocessing.reconstruction cimport is_eliminated
from ipamir_py.engine.sat.propagators.propagator cimport imply_all, report_conflict
from ipamir_py.engine.wrapper.wrapper cimport internal


cdef inline Cost size_of(Cost number) noexcept nogil:
    return -number if number < 0 else number


cdef inline Lit cheaper_lit(
    Reasons* reasons, DualBound* dual, uint32_t column
) noexcept nogil:
    return internal(reasons.wrapper, literal(dual.lp.variables[column],
                                             dual.reduced_costs[column] < 0))


cdef inline void explain(
    Reasons* reasons, DualBound* dual, Cost excess, Lit guard
) noexcept nogil:
    """By the columns that are fixed at their dearer value. The least of them are left out, as far
    as the excess allows."""
    cdef Lp* lp = dual.lp
    cdef uint32_t highest_implied = ROOT_LEVEL if guard == NONE else ASSUMPTION_LEVEL
    cdef Cost reduced
    reasons.order.clear()
    reasons.clause.clear()
    if guard != NONE:
        reasons.clause.push(negate(guard))
    for column in range(lp.variables.size):
        value, reduced = lp.fixed[lp.variables[column]], dual.reduced_costs[column]
        if value == 0 or reduced == 0 or (value > 0) != (reduced > 0):
            continue
        lit = cheaper_lit(reasons, dual, column)
        if level_of(&reasons.oracle.trail, lit) <= highest_implied:
            continue
        if size_of(reduced) > excess:
            reasons.clause.push(lit)
        else:
            reasons.order.push(ranked(sort_key(<double>size_of(reduced)), column))
    reasons.order.sort()
    for entry in reasons.order:
        excess -= size_of(dual.reduced_costs[entry.item])
        if excess < 0:
            reasons.clause.push(cheaper_lit(reasons, dual, entry.item))
    lp.context.stop.ticks += lp.variables.size // 4 + 4 * reasons.order.size


cdef cppclass Reasons:
    void refute(DualBound* dual, Cost excess, Lit guard) noexcept nogil:
        explain(this, dual, excess, guard)
        report_conflict(&this.oracle.trail, this.clause)

    void fix_by_reduced_cost(DualBound* dual, Cost slack, Lit guard) noexcept nogil:
        cdef Lp* lp = dual.lp
        cdef Trail* trail = &this.oracle.trail
        cdef Cost least = 0, size
        this.fixed.clear()
        for column in range(lp.variables.size):
            size = size_of(dual.reduced_costs[column])
            if size > slack and lp.fixed[lp.variables[column]] == 0:
                lit = cheaper_lit(this, dual, column)
                if not is_eliminated(&this.oracle.reconstruction, var_of(lit)):
                    least = min(least, size) if this.fixed.size else size
                    this.fixed.push(lit)
        trail.context.stop.ticks += lp.variables.size // 4
        if this.fixed.size == 0:
            return
        explain(this, dual, least - slack - 1, guard)
        imply_all(trail, this.fixed, this.clause)
        trail.context.statistics.reduced_cost_fixings += this.fixed.size

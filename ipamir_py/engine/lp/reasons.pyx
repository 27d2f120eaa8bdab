from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, literal, negate
from ipamir_py.engine.lp.program cimport Program, sort_key
from ipamir_py.engine.sat.arena cimport BASE, FACT, GARBAGE, UNWATCHED, Reason, allocate
from ipamir_py.engine.sat.trail cimport Span, assign, level_of
from ipamir_py.engine.workspace.workspace cimport inner


cdef inline Cost size_of(Cost number) noexcept nogil:
    return -number if number < 0 else number


cdef inline Lit cheaper_lit(
    Reasons* reasons, Certificate* certificate, uint32_t column
) noexcept nogil:
    return inner(reasons.workspace, literal(certificate.program.variables[column],
                                            certificate.reduced_costs[column] < 0))


cdef inline void explain(
    Reasons* reasons, Certificate* certificate, Cost excess, Lit guard
) noexcept nogil:
    """By the columns that are fixed at their dearer value. The least of them are left out, as far
    as the excess allows."""
    cdef Program* program = certificate.program
    cdef uint32_t highest_implied = FACT if guard == NONE else BASE
    cdef Cost reduced
    reasons.order.clear()
    reasons.clause.clear()
    if guard != NONE:
        reasons.clause.push(negate(guard))
    for column in range(program.variables.size):
        value, reduced = program.fixed[program.variables[column]], certificate.reduced_costs[column]
        if value == 0 or reduced == 0 or (value > 0) != (reduced > 0):
            continue
        lit = cheaper_lit(reasons, certificate, column)
        if level_of(reasons.trail, lit) <= highest_implied:
            continue
        if size_of(reduced) > excess:
            reasons.clause.push(lit)
        else:
            reasons.order.push(ranked(sort_key(<double>size_of(reduced)), column))
    reasons.order.sort()
    for entry in reasons.order:
        excess -= size_of(certificate.reduced_costs[entry.item])
        if excess < 0:
            reasons.clause.push(cheaper_lit(reasons, certificate, entry.item))
    program.context.stop.ticks += program.variables.size // 4 + 4 * reasons.order.size


cdef cppclass Reasons:
    void report_conflict(Certificate* certificate, Cost excess, Lit guard) noexcept nogil:
        explain(this, certificate, excess, guard)
        this.trail.conflict = Span(this.clause.data, this.clause.size)
        this.trail.conflict_clause = NONE
        this.trail.context.statistics.bound_conflicts += 1

    void fix_by_reduced_cost(Certificate* certificate, Cost slack, Lit guard) noexcept nogil:
        cdef Program* program = certificate.program
        cdef Trail* trail = this.trail
        cdef Cost least = 0, size
        cdef Reason reason
        this.fixed.clear()
        for column in range(program.variables.size):
            size = size_of(certificate.reduced_costs[column])
            if size > slack and program.fixed[program.variables[column]] == 0:
                least = min(least, size) if this.fixed.size else size
                this.fixed.push(cheaper_lit(this, certificate, column))
        trail.context.stop.ticks += program.variables.size // 4
        if this.fixed.size == 0:
            return
        explain(this, certificate, least - slack - 1, guard)
        reason = allocate(trail.arena, this.clause.data, this.clause.size, UNWATCHED | GARBAGE)
        for lit in this.fixed:
            assign(trail, lit, trail.level, reason)
        trail.context.statistics.reduced_cost_fixings += this.fixed.size

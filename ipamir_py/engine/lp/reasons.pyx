from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport literal, negate, var_of
from ipamir_py.engine.lp.lp cimport sort_key
from ipamir_py.engine.problem.query cimport cheaper_than
from ipamir_py.engine.proof.buffer cimport Label, Name
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL, ROOT_LEVEL
from ipamir_py.engine.sat.cdcl.logging cimport begin_inference, end_inference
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


cdef inline void name_premise(Reasons* reasons, Premise premise) noexcept nogil:
    cdef Trail* trail = &reasons.oracle.trail
    reasons.clause.clear()
    if premise != NOTHING:
        reasons.clause.push(negate(reasons.oracle.bound.guard))
    if premise == AIM:
        reasons.clause.push(negate(trail.lits[trail.level_starts[0]]))


cdef inline void explain(
    Reasons* reasons, DualBound* dual, Cost excess, Premise premise
) noexcept nogil:
    """By the columns that are fixed at their dearer value. The least of them are left out, as far
    as the excess allows."""
    cdef Lp* lp = dual.lp
    cdef uint32_t highest_implied = ROOT_LEVEL if premise == NOTHING else (
        ASSUMPTION_LEVEL + (premise == AIM))
    cdef Cost reduced
    reasons.order.clear()
    name_premise(reasons, premise)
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


cdef inline void log_conclusion(
    Reasons* reasons, DualBound* dual, Vec[Lit]* implied
) noexcept nogil:
    cdef Trail* trail = &reasons.oracle.trail
    cdef Name limit
    cdef Label label
    if is_on(&trail.logger):
        limit = 0 if dual.is_ray else cheaper_than(reasons.wrapper.query, reasons.unwanted)
        label = begin_inference(trail, reasons.clause, implied)
        dual.add_to_proof(limit, reasons.unwanted - 1)
        end_inference(trail, label)


cdef cppclass Reasons:
    void refute_premise(Premise premise) noexcept nogil:
        name_premise(this, premise)
        report_conflict(&this.oracle.trail, this.clause)

    void refute(DualBound* dual, Cost excess, Premise premise) noexcept nogil:
        explain(this, dual, excess, premise)
        log_conclusion(this, dual, NULL)
        report_conflict(&this.oracle.trail, this.clause)

    void fix_by_reduced_cost(DualBound* dual, Cost slack, Premise premise) noexcept nogil:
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
        explain(this, dual, least - slack - 1, premise)
        log_conclusion(this, dual, &this.fixed)
        imply_all(trail, this.fixed, this.clause)
        trail.context.statistics.reduced_cost_fixings += this.fixed.size

    bint imply_settled(Lp* lp, Premise premise) noexcept nogil:
        cdef Trail* trail = &this.oracle.trail
        name_premise(this, premise)
        this.fixed.clear()
        trail.context.stop.ticks += lp.settled.size // 2
        for settled in lp.settled:
            lit = internal(this.wrapper, settled)
            if trail.values[lit] < 0:
                this.clause.push(lit)
                report_conflict(trail, this.clause)
                return False
            if not (trail.values[lit] or is_eliminated(&this.oracle.reconstruction, var_of(lit))):
                this.fixed.push(lit)
        if this.fixed.size:
            imply_all(trail, this.fixed, this.clause)
        return True

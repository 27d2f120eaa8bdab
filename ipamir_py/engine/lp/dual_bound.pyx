from libc.math cimport fabs, ilogb, ldexp

from ipamir_py.engine.base.literals cimport var_of
from ipamir_py.engine.lp.lp cimport ActiveRow
from ipamir_py.engine.proof.logger cimport add_constraint, add_meaning, multiply_sum, round_sum_to

cdef enum:
    HEADROOM_BITS = 8  # of the 127


cdef inline double true_multiplier(Lp* lp, uint32_t row, bint is_ray) noexcept nogil:
    """For the row and the costs in integers."""
    cdef double multiplier = lp.solver.multipliers[row] * lp.rows[row].scale
    return multiplier if is_ray else multiplier / lp.cost_scale


cdef inline void relax_row(
    DualBound* dual, ActiveRow* row, Cost multiplier
) noexcept nogil:
    cdef Cost[2] by_sign = [multiplier, -multiplier]
    cdef Cost* reduced_costs = dual.reduced_costs.data
    dual.bound += multiplier * (row.lower if multiplier > 0 else row.upper)
    for term in row.terms:
        reduced_costs[var_of(term.lit)] -= by_sign[term.lit & 1u] * term.weight
    dual.lp.context.stop.ticks += 4 + row.terms.size // 4


cdef cppclass DualBound:
    bint compute(Lp* lp, bint is_ray) noexcept nogil:
        cdef double magnitude = 1e-30 if is_ray else 1 + <double>lp.total_cost
        cdef Cost reduced
        cdef double one
        this.lp, this.is_ray = lp, is_ray
        for row in range(lp.rows.size):
            if lp.solver.multipliers[row] != 0:
                magnitude += fabs(true_multiplier(lp, row, is_ray)) * lp.rows[row].norm
        if not magnitude < ldexp(1, 127 - HEADROOM_BITS):
            return False
        this.shift = 127 - HEADROOM_BITS - ilogb(magnitude)
        this.bound, one = 0, ldexp(1, this.shift)
        this.reduced_costs.grow(lp.costs.size)
        for column in range(lp.costs.size):
            this.reduced_costs[column] = 0
            if not is_ray:
                this.reduced_costs[column] = lp.costs[column] * (<Cost>1 << this.shift)
        for row in range(lp.rows.size):
            if lp.solver.multipliers[row] != 0:
                relax_row(this, &lp.rows[row],
                          <Cost>(true_multiplier(lp, row, is_ray) * one))
        for column in range(lp.costs.size):
            value, reduced = lp.fixed[lp.variables[column]], this.reduced_costs[column]
            if value > 0 or (value == 0 and reduced < 0):
                this.bound += reduced
        lp.context.stop.ticks += (lp.costs.size + lp.rows.size) // 2
        return True

    void add_to_proof(Name limit, Cost cutoff) noexcept nogil:
        cdef Lp* lp = this.lp
        cdef double one = ldexp(1, this.shift)
        cdef Cost multiplier
        if not this.is_ray and cutoff - lp.offset < lp.total_cost:  # or it would add nothing
            add_meaning(&lp.logger, limit, 1)
            round_sum_to(&lp.logger, lp.unit)
            multiply_sum(&lp.logger, <Cost>1 << this.shift)
        for row in range(lp.rows.size):
            if lp.solver.multipliers[row] != 0:
                multiplier = <Cost>(true_multiplier(lp, row, this.is_ray) * one)
                add_constraint(&lp.logger, lp.rows[row].labels[multiplier < 0],
                               max(multiplier, -multiplier))

    Cost lower_bound() noexcept nogil:
        cdef Cost unit = this.lp.unit
        cdef Cost bound = -(-this.bound >> this.shift)
        return this.lp.offset + bound + ((-bound) % unit + unit) % unit

    double reduced_cost_size(uint32_t column) noexcept nogil:
        return ldexp(fabs(<double>this.reduced_costs[column]), -this.shift)

    Cost slack_to(Cost cutoff) noexcept nogil:
        cdef Cost most = this.lp.total_cost  # beyond that the product might overflow
        return max(min(cutoff - this.lp.offset, most), -most - 1) * (
            <Cost>1 << this.shift) - this.bound

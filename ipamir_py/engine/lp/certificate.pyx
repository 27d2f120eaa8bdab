from libc.math cimport fabs, ilogb, ldexp
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport var_of
from ipamir_py.engine.lp.program cimport ActiveRow

cdef enum:
    HEADROOM_BITS = 8  # of the 127


cdef inline double true_multiplier(Program* program, uint32_t row, bint is_ray) noexcept nogil:
    """For the row and the costs in integers."""
    cdef double multiplier = program.solver.multipliers[row] * program.rows[row].scale
    return multiplier if is_ray else multiplier / program.cost_scale


cdef inline void relax_row(
    Certificate* certificate, ActiveRow* row, Cost multiplier
) noexcept nogil:
    cdef Cost[2] by_sign = [multiplier, -multiplier]
    cdef Cost* reduced_costs = certificate.reduced_costs.data
    certificate.bound += multiplier * (row.lower if multiplier > 0 else row.upper)
    for term in row.terms:
        reduced_costs[var_of(term.lit)] -= by_sign[term.lit & 1u] * term.weight
    certificate.program.context.stop.ticks += 4 + row.terms.size // 4


cdef cppclass Certificate:
    bint compute(Program* program, bint is_ray) noexcept nogil:
        cdef double magnitude = 1e-30 if is_ray else 1 + <double>program.total_cost
        cdef Cost reduced
        cdef double one
        this.program = program
        for row in range(program.rows.size):
            if program.solver.multipliers[row] != 0:
                magnitude += fabs(true_multiplier(program, row, is_ray)) * program.rows[row].norm
        if not magnitude < ldexp(1, 127 - HEADROOM_BITS):
            return False
        this.shift = 127 - HEADROOM_BITS - ilogb(magnitude)
        this.bound, one = 0, ldexp(1, this.shift)
        this.reduced_costs.grow(program.costs.size)
        for column in range(program.costs.size):
            this.reduced_costs[column] = 0
            if not is_ray:
                this.reduced_costs[column] = program.costs[column] * (<Cost>1 << this.shift)
        for row in range(program.rows.size):
            if program.solver.multipliers[row] != 0:
                relax_row(this, &program.rows[row],
                          <Cost>(true_multiplier(program, row, is_ray) * one))
        for column in range(program.costs.size):
            value, reduced = program.fixed[program.variables[column]], this.reduced_costs[column]
            if value > 0 or (value == 0 and reduced < 0):
                this.bound += reduced
        program.context.stop.ticks += (program.costs.size + program.rows.size) // 2
        return True

    Cost lower_bound() noexcept nogil:
        cdef Cost unit = this.program.unit
        cdef Cost bound = -(-this.bound >> this.shift)
        return this.program.offset + bound + ((-bound) % unit + unit) % unit

    Cost slack_to(Cost cutoff) noexcept nogil:
        return (cutoff - this.program.offset) * (<Cost>1 << this.shift) - this.bound

from libc.stdint cimport int32_t

from ipamir_py.engine.base.literals cimport is_negative, literal, var_of
from ipamir_py.engine.linear.program cimport Row, is_free


# Multipliers stay below 2^100 in fixed point, and the rows weigh less than 2^22 in all (each is
# listed at most twice), so no sum leaves 128 bits.
cdef extern from *:
    const int FRACTION_BITS "24"
    const double MOST_MULTIPLIER "0x1p76"


cdef inline void relax_row(Certificate* certificate, Row* row, Cost multiplier) noexcept nogil:
    cdef Program* program = certificate.program
    cdef int32_t demand = row.missing, weight
    for place in range(row.start, row.end):
        term = program.terms[place]
        if program.values[term.item] == 0:
            weight = term.weight
            if is_negative(term.item):
                demand -= weight
                weight = -weight
            certificate.reduced_costs[var_of(term.item)] -= multiplier * weight
    certificate.bound += multiplier * demand
    program.stop.ticks += 2 + (row.end - row.start) // 3


cdef cppclass Certificate:
    void compute(Tableau* tableau) noexcept nogil:
        cdef Program* program = tableau.program
        cdef double multiplier
        cdef Row* row
        this.program = program
        this.reduced_costs.grow(program.costs.size)
        for variable in tableau.variables:
            this.reduced_costs[variable] = <Cost>program.costs[variable] << FRACTION_BITS
        this.bound = program.paid << FRACTION_BITS
        tableau.list_multipliers(this.rows, this.multipliers)
        for index in range(this.rows.size):
            row, multiplier = &program.rows[this.rows[index]], this.multipliers[index]
            if row.missing > 0 and 0 < multiplier < MOST_MULTIPLIER:
                relax_row(this, row, <Cost>(multiplier * (1 << FRACTION_BITS)))
        for variable in tableau.variables:
            if is_free(program, variable) and this.reduced_costs[variable] < 0:
                this.bound += this.reduced_costs[variable]
        program.stop.ticks += tableau.variables.size // 2

    Cost lower_bound() noexcept nogil:
        return -(-this.bound >> FRACTION_BITS)

    void fix_by_reduced_cost(Tableau* tableau, Cost cutoff) noexcept nogil:
        cdef Cost room = ((cutoff - 1) << FRACTION_BITS) - this.bound
        cdef Cost reduced
        for variable in tableau.variables:
            reduced = this.reduced_costs[variable]
            if is_free(this.program, variable) and (reduced > room or -reduced > room):
                this.program.assign(literal(variable, reduced < 0))

from libc.math cimport fabs, ldexp

from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, literal, positive
from ipamir_py.engine.lp.program cimport Program, is_fractional, sort_key
from ipamir_py.engine.workspace.workspace cimport inner

cdef enum:
    MOST_CONFLICTS = 10


cdef cppclass Rounding:
    void begin(Certificate* certificate, Workspace* workspace, uint64_t conflicts) noexcept nogil:
        cdef Program* program = certificate.program
        cdef Vec[Ranked] order
        cdef double sureness
        for column in range(program.variables.size):
            variable = program.variables[column]
            if program.fixed[variable]:
                continue
            lit = literal(variable, program.point[positive(variable)] > 0.5)
            sureness = program.point[lit] - 0.5
            if not is_fractional(program.point[lit]):
                sureness = 1 + ldexp(fabs(<double>certificate.reduced_costs[column]),
                                     -certificate.shift)
            order.push(ranked(~sort_key(sureness), inner(workspace, lit)))
        order.sort()
        this.decisions.clear()
        for entry in order:
            this.decisions.push(entry.item)
        this.next = 0
        this.first_conflict = this.last_conflict = conflicts
        program.context.stop.ticks += 6 * order.size

    Lit next_decision(Trail* trail, uint64_t conflicts) noexcept nogil:
        if conflicts != this.last_conflict:
            this.last_conflict, this.next = conflicts, 0
        while this.next < this.decisions.size:
            this.next += 1
            if trail.values[this.decisions[this.next - 1]] == 0:
                return this.decisions[this.next - 1]
        return NONE

    bint has_failed(uint64_t conflicts) noexcept nogil:
        return conflicts > this.first_conflict + MOST_CONFLICTS

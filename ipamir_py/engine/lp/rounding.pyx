from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, literal, positive
from ipamir_py.engine.lp.lp cimport Lp, is_fractional, sort_key
from ipamir_py.engine.wrapper.wrapper cimport internal

cdef enum:
    MOST_CONFLICTS = 10


cdef cppclass Rounding:
    void begin(DualBound* dual, OracleWrapper* wrapper, uint64_t conflicts) noexcept nogil:
        cdef Lp* lp = dual.lp
        cdef Vec[Ranked] order
        cdef double sureness
        for column in range(lp.variables.size):
            variable = lp.variables[column]
            if lp.fixed[variable]:
                continue
            lit = literal(variable, lp.point[positive(variable)] > 0.5)
            sureness = lp.point[lit] - 0.5
            if not is_fractional(lp.point[lit]):
                sureness = 1 + dual.reduced_cost_size(column)
            order.push(ranked(~sort_key(sureness), internal(wrapper, lit)))
        order.sort()
        this.decisions.clear()
        for entry in order:
            this.decisions.push(entry.item)
        this.next = 0
        this.first_conflict = this.last_conflict = conflicts
        lp.context.stop.ticks += 6 * order.size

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

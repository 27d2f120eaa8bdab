from libc.math cimport fabs

from ipamir_py.engine.base.literals cimport Cost, is_negative, var_of


cdef inline bint is_dear(Lp* lp, Lit lit) noexcept nogil:
    cdef Cost cost = lp.costs[lp.columns[var_of(lit)]]
    return cost < 0 if is_negative(lit) else cost >= 0


cdef cppclass Pseudocosts:
    void note(Lp* lp, Branching branching, double objective) noexcept nogil:
        cdef double gain = max(objective - branching.objective, 0) / max(branching.distance, 0.01)
        cdef Pseudocost* overall = &this.overall[<int>is_dear(lp, branching.lit)]
        this.by_lit[branching.lit].total += gain
        this.by_lit[branching.lit].count += 1
        overall.total += gain
        overall.count += 1

    double expected_gain(Lp* lp, Lit lit) noexcept nogil:
        # A guess from the variable's cost counts as half an observation.
        cdef Pseudocost overall = this.overall[<int>is_dear(lp, lit)], own = this.by_lit[lit]
        cdef double cost = fabs(<double>lp.costs[lp.columns[var_of(lit)]])
        cdef double guess = ((0.5 + 0.5 * cost * lp.cost_scale)
                             * (overall.total + 1 / lp.cost_scale) / (overall.count + 1))
        return (1 - lp.point[lit]) * (own.total + 0.5 * guess) / (own.count + 0.5)

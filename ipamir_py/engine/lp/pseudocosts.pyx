from libc.math cimport fabs

from ipamir_py.engine.base.literals cimport NONE, Cost, is_negative, negate, positive, var_of
from ipamir_py.engine.lp.lp cimport is_fractional, objective_of


cdef inline bint is_dear(Lp* lp, Lit lit) noexcept nogil:
    cdef Cost cost = lp.costs[lp.columns[var_of(lit)]]
    return cost < 0 if is_negative(lit) else cost >= 0


cdef inline double expected_gain(Pseudocosts* costs, Lp* lp, Lit lit) noexcept nogil:
    """A guess from the variable's cost counts as half an observation."""
    cdef Pseudocost overall = costs.overall[<int>is_dear(lp, lit)], own = costs.by_lit[lit]
    cdef double cost = fabs(<double>lp.costs[lp.columns[var_of(lit)]])
    cdef double guess = ((0.5 + 0.5 * cost * lp.cost_scale)
                         * (overall.total + 1 / lp.cost_scale) / (overall.count + 1))
    return (1e-6 / lp.cost_scale
            + (1 - lp.point[lit]) * (own.total + 0.5 * guess) / (own.count + 0.5))


cdef cppclass Pseudocosts:
    void note(Lp* lp, Branching branching, double objective) noexcept nogil:
        cdef double gain = max(objective - branching.objective, 0) / max(branching.distance, 0.01)
        cdef Pseudocost* overall = &this.overall[<int>is_dear(lp, branching.lit)]
        this.by_lit[branching.lit].total += gain
        this.by_lit[branching.lit].count += 1
        overall.total += gain
        overall.count += 1

    Branching choose(Lp* lp) noexcept nogil:
        cdef double best = -1, score
        cdef Lit chosen = NONE
        this.by_lit.grow(lp.point.size)
        for column in range(lp.variables.size):
            if not is_fractional(lp.solver.values[column]):
                continue
            lit = positive(lp.variables[column])
            if lp.fixed[var_of(lit)]:
                continue
            score = expected_gain(this, lp, lit) * expected_gain(this, lp, negate(lit))
            lp.context.stop.ticks += 2
            if score > best:
                best, chosen = score, lit if lp.point[lit] > 0.5 else negate(lit)
        lp.context.stop.ticks += lp.variables.size // 8
        if chosen == NONE:
            return Branching(NONE, 0, 0)
        return Branching(chosen, objective_of(lp), 1 - lp.point[chosen])

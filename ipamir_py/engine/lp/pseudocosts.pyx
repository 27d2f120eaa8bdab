from libc.math cimport fabs

from ipamir_py.engine.base.literals cimport NONE, Cost, is_negative, negate, positive, var_of
from ipamir_py.engine.lp.program cimport is_fractional, objective_of


cdef inline bint is_dear(Program* program, Lit lit) noexcept nogil:
    cdef Cost cost = program.costs[program.columns[var_of(lit)]]
    return cost < 0 if is_negative(lit) else cost >= 0


cdef inline double expected_gain(Pseudocosts* costs, Program* program, Lit lit) noexcept nogil:
    """A guess from the variable's cost counts as half an observation."""
    cdef Pseudocost overall = costs.overall[<int>is_dear(program, lit)], own = costs.by_lit[lit]
    cdef double cost = fabs(<double>program.costs[program.columns[var_of(lit)]])
    cdef double guess = ((0.5 + 0.5 * cost * program.cost_scale)
                         * (overall.total + 1 / program.cost_scale) / (overall.count + 1))
    return (1e-6 / program.cost_scale
            + (1 - program.point[lit]) * (own.total + 0.5 * guess) / (own.count + 0.5))


cdef cppclass Pseudocosts:
    void note(Program* program, Branching branching, double objective) noexcept nogil:
        cdef double gain = max(objective - branching.objective, 0) / max(branching.distance, 0.01)
        cdef Pseudocost* overall = &this.overall[<int>is_dear(program, branching.lit)]
        this.by_lit[branching.lit].total += gain
        this.by_lit[branching.lit].count += 1
        overall.total += gain
        overall.count += 1

    Branching choose(Program* program) noexcept nogil:
        cdef double best = -1, score
        cdef Lit chosen = NONE
        this.by_lit.grow(program.point.size)
        for column in range(program.variables.size):
            if not is_fractional(program.solver.values[column]):
                continue
            lit = positive(program.variables[column])
            if program.fixed[var_of(lit)]:
                continue
            score = expected_gain(this, program, lit) * expected_gain(this, program, negate(lit))
            program.context.stop.ticks += 2
            if score > best:
                best, chosen = score, lit if program.point[lit] > 0.5 else negate(lit)
        program.context.stop.ticks += program.variables.size // 8
        if chosen == NONE:
            return Branching(NONE, 0, 0)
        return Branching(chosen, objective_of(program), 1 - program.point[chosen])

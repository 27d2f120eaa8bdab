from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.residual cimport residual_of
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.methods.oll.domains cimport PROBING_TICKS, looks_like_domain
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.sat.oracle cimport Oracle
from ipamir_py.engine.wrapper.wrapper cimport internal

cdef enum:
    FEWEST_STEPS = 3


cdef inline bint is_mostly_soft(Problem* problem, ClauseView clause) noexcept nogil:
    """One value may be free."""
    cdef uint32_t free = 0
    for lit in clause:
        free += problem.weights[lit] == 0
        if free > 1:
            break
    return free <= 1


cdef inline void find_integers(Ladders* ladders, Vec[uint32_t]& places) noexcept nogil:
    cdef Reformulation* objective = ladders.totalizers.objective
    cdef Problem* problem = objective.wrapper.query.problem
    cdef Oracle* oracle = objective.wrapper.oracle
    cdef Stop* stop = &oracle.context.stop
    cdef uint64_t deadline = stop.ticks + PROBING_TICKS
    oracle.suspend()
    if oracle.prepare_probing():
        for clause in problem.clauses:
            stop.ticks += 1
            if stop.ticks >= deadline or stop.stopped:
                break
            if (clause.size >= FEWEST_STEPS and is_mostly_soft(problem, clause)
                    and ladders.has_even_steps(clause)
                    and looks_like_domain(&objective.wrapper, clause)):
                places.push(problem.clauses.place_of(clause))
    oracle.resume()


cdef cppclass Ladders:
    void take_all(CoreTotalizers* totalizers) noexcept nogil:
        cdef Reformulation* objective = totalizers.objective
        cdef Oracle* oracle = objective.wrapper.oracle
        cdef Vec[uint32_t] places
        this.totalizers = totalizers
        if (oracle.propagates and oracle.context.options.at_most_one
                and objective.residual.heaviest // 2 >= objective.residual.lightest):
            find_integers(this, places)
        for place in places:  # an earlier ladder may have taken its weights
            if this.has_even_steps(objective.wrapper.query.problem.clauses.at(place)):
                this.take_ladder()

    bint has_even_steps(ClauseView clause) noexcept nogil:
        cdef Reformulation* objective = this.totalizers.objective
        cdef uint32_t steps = 1
        cdef Weight weight, step, unit = 0
        this.values.clear()
        for lit in clause:
            weight = residual_of(&objective.residual, internal(&objective.wrapper, lit))
            if weight:
                this.values.push(ranked(~weight, internal(&objective.wrapper, lit)))
        this.values.sort()
        objective.wrapper.query.context.stop.ticks += 4 * clause.size
        for index in range(1, this.values.size):
            step = this.values[index].key - this.values[index - 1].key
            unit = unit or step
            if this.values[index].item == this.values[index - 1].item or 0 != step != unit:
                return False
            steps += step > 0
        return steps >= FEWEST_STEPS and unit >= ~this.values.last().key // 2

    void take_ladder() noexcept nogil:
        cdef Core rung  # the values of one weight, and the rung above
        for index in range(this.values.size):
            rung.members.push(this.values[index].item)
            if rung.members.size > 1 and (index + 1 == this.values.size
                                          or this.values[index + 1].key != this.values[index].key):
                reached = this.totalizers.add_abstraction(&rung)
                rung.members.clear()
                rung.members.push(reached)

# Which literal to decide: a suggested one, the propagator's choice, or the next in the order.
from libc.stdint cimport int8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, literal, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport Stop, long_step
from ipamir_py.engine.sat.cdcl.arena cimport Reason
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.cdcl.order cimport Phases
from ipamir_py.engine.sat.cdcl.trail cimport Trail, assumed_size, decide
from ipamir_py.engine.sat.inprocessing.reconstruction cimport is_eliminated
from ipamir_py.engine.sat.oracle cimport AT_REPHASING, CONSERVATIVE

cdef enum:
    NOISE_INTERVAL = 8  # conflicts, on average, between two random bumps


cdef inline bint is_steered(Cdcl* solver) noexcept nogil:
    return solver.propagator != NULL and solver.bound.active


cdef inline void remember_path(Cdcl* solver) noexcept nogil:
    """A steered search goes deep, and its reasons stand for whole subtrees: it must find its way
    back after a reduction, with all of them."""
    cdef Trail* trail = &solver.trail
    cdef uint32_t index
    cdef Reason reason
    solver.suggestions.clear()
    solver.next_suggestion = 0
    for index in range(assumed_size(trail), trail.lits.size):
        reason = trail.assignments[var_of(trail.lits[index])].reason
        if reason == NONE:
            solver.suggestions.push(trail.lits[index])
        solver.analysis.note_use(reason)


cdef inline int8_t choose_phase(Cdcl* solver, Phases phases) noexcept nogil:
    if solver.guidance != AT_REPHASING and phases.solution:
        if solver.guidance == CONSERVATIVE or not phases.preferred:
            return phases.solution
        return phases.preferred
    if phases.target and solver.restarts.stable and (solver.rephasing.target_size
                                                     or solver.rephasing.rounds):
        return phases.target
    return phases.preferred if phases.preferred else phases.saved


cdef inline void add_noise(Cdcl* solver) noexcept nogil:
    """A search is chaotic, so this is enough for each seed to take another way."""
    cdef Vec[Lit]* learnt = &solver.analysis.learnt
    if random_below(&solver.random_state, NOISE_INTERVAL) == 0:
        solver.trail.order.bump(var_of(learnt[0][random_below(&solver.random_state, learnt.size)]))


cdef inline Lit next_decision(Cdcl* solver) noexcept nogil:
    """NONE if it has not been found yet."""
    cdef Stop* stop = &solver.context.stop
    cdef Var variable
    cdef Lit lit
    while solver.next_suggestion < solver.suggestions.size:
        lit = solver.suggestions[solver.next_suggestion]
        solver.next_suggestion += 1
        if solver.trail.values[lit] == 0 and not is_eliminated(&solver.reconstruction, var_of(lit)):
            return lit
    if is_steered(solver):
        lit = solver.propagator.branch()
        if lit != NONE and not is_eliminated(&solver.reconstruction, var_of(lit)):
            return lit
    variable = solver.trail.order.next_variable(solver.trail.values.data, long_step(stop))
    if variable == NONE:
        stop.poll()
        return NONE
    lit = literal(variable, choose_phase(solver, solver.trail.order.phases[variable]) > 0)
    return solver.propagator.choose_phase(lit) if is_steered(solver) else lit


cdef inline void decide_next(Cdcl* solver) noexcept nogil:
    """It may return without deciding: call it again."""
    cdef Lit lit = next_decision(solver)
    if lit != NONE:
        solver.context.statistics.decisions += 1
        solver.context.stop.ticks += 4
        decide(&solver.trail, lit)

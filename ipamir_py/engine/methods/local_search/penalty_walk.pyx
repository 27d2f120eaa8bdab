from libc.stdint cimport int64_t, uint32_t

from ipamir_py.engine.base.literals cimport NONE, Var, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.methods.local_search.sls_state cimport ClauseState, is_feasible

cdef enum:
    MOST_RAISES = 300  # for a soft clause
    NOISE = 100  # one escape in so many is a random flip


cdef inline bint is_better(SlsState* sls, Var variable, Var best) noexcept nogil:
    if best == NONE or sls.gains[variable] != sls.gains[best]:
        return best == NONE or sls.gains[variable] > sls.gains[best]
    return sls.flipped_at[variable] < sls.flipped_at[best]


cdef inline Var sample_promising(SlsState* sls) noexcept nogil:
    cdef Var best = NONE
    cdef uint32_t samples = 0
    while samples < min(sls.samples, sls.promising.size):
        place = random_below(&sls.random_state, sls.promising.size)
        variable = sls.promising[place]
        if sls.gains[variable] <= 0:
            sls.is_promising[variable] = False
            sls.promising[place] = sls.promising.last()
            sls.promising.pop()
            continue
        samples += 1
        if is_better(sls, variable, best):
            best = variable
    sls.stop.ticks += 4 + samples
    return best


cdef inline void raise_soft_penalties(SlsState* sls) noexcept nogil:
    cdef ClauseState* state
    for clause in sls.broken_soft:
        state = &sls.clause_states[clause]
        if state.penalty < MOST_RAISES * <int64_t>state.increment:
            sls.raise_penalty(clause)
    sls.stop.ticks += sls.broken_soft.size >> 1


cdef inline Var escape(SlsState* sls) noexcept nogil:
    cdef Var best = NONE
    if is_feasible(sls):
        raise_soft_penalties(sls)
        sls.list_repairs(sls.broken_soft)
    else:
        sls.raise_hard_penalties()
        sls.list_repairs(sls.broken_hard)
    if random_below(&sls.random_state, NOISE) == 0:
        return var_of(sls.repairs[random_below(&sls.random_state, sls.repairs.size)])
    for lit in sls.repairs:
        if is_better(sls, var_of(lit), best):
            best = var_of(lit)
    return best


cdef cppclass PenaltyWalk(SlsState):
    bint step() noexcept nogil:
        cdef Var variable = sample_promising(this)
        if variable == NONE:
            if is_feasible(this) and this.broken_soft.size == 0:
                return False
            variable = escape(this)
        this.flip(variable)
        return True

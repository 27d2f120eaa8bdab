from ipamir_py.engine.base.literals cimport negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport user_stopped

cdef enum:
    MOST_WINDOWS = 4


cdef inline void take(Ranking* ranking, Var variable) noexcept nogil:
    if not ranking.is_ranked[variable]:
        ranking.is_ranked[variable] = True
        ranking.variables.push(variable)


cdef inline void shuffle_from(Ranking* ranking, uint32_t first) noexcept nogil:
    for index in range(first + 1, ranking.variables.size):
        ranking.variables.swap_elements(
            index, first + random_below(ranking.random_state, index - first + 1))


cdef inline void rank_by_number(Ranking* ranking, Var centre) noexcept nogil:
    """Around the centre and a few other places."""
    cdef uint32_t count = ranking.is_ranked.size
    cdef uint32_t distance = 0
    cdef Vec[Var] centres
    centres.push(centre)
    for _ in range(random_below(ranking.random_state, MOST_WINDOWS)):
        centres.push(random_below(ranking.random_state, count))
    while ranking.variables.size < count:
        for middle in centres:
            take(ranking, (middle + distance) % count)
            take(ranking, (middle + count - distance) % count)
        distance += 1


cdef inline bint has_other_support(
    Ranking* ranking, uint32_t constraint, Vec[Lit]& solution
) noexcept nogil:
    cdef Incidence* incidence = ranking.incidence
    if constraint >= incidence.clause_count:
        return False
    for index in range(incidence.first_lit[constraint], incidence.first_lit[constraint + 1]):
        lit = incidence.lits[index]
        if solution[var_of(lit)] == lit and not ranking.is_ranked[var_of(lit)]:
            return True
    return False


cdef inline void widen_frontier(Ranking* ranking, Lit lit) noexcept nogil:
    cdef Incidence* incidence = ranking.incidence
    for index in range(incidence.first_use[lit], incidence.first_use[lit + 1]):
        if not ranking.is_crossed[incidence.uses[index]]:
            ranking.is_crossed[incidence.uses[index]] = True
            ranking.frontier.push(incidence.uses[index])
    ranking.stop.ticks += 1 + (incidence.first_use[lit + 1] - incidence.first_use[lit]) // 2


cdef inline bint spread(Ranking* ranking, bint by_support, Vec[Lit]& solution) noexcept nogil:
    """Through one constraint of the frontier after another, drawn at random."""
    cdef Incidence* incidence = ranking.incidence
    cdef uint32_t expanded = 0
    ranking.frontier.clear()
    ranking.is_crossed.clear()
    ranking.is_crossed.grow(incidence.first_lit.size)
    while ranking.variables.size < solution.size:
        while expanded < ranking.variables.size:
            widen_frontier(ranking, solution[ranking.variables[expanded]])
            if not by_support:
                widen_frontier(ranking, negate(solution[ranking.variables[expanded]]))
            expanded += 1
        if ranking.frontier.size == 0:
            break
        ranking.frontier.swap_elements(random_below(ranking.random_state, ranking.frontier.size),
                                       ranking.frontier.size - 1)
        constraint = ranking.frontier.pop()
        if by_support and has_other_support(ranking, constraint, solution):
            ranking.is_crossed[constraint] = False
        else:
            for index in range(incidence.first_lit[constraint],
                               incidence.first_lit[constraint + 1]):
                take(ranking, var_of(incidence.lits[index]))
            shuffle_from(ranking, expanded)
        ranking.stop.ticks += 4
        if user_stopped(ranking.stop):
            return False
    return True


cdef cppclass Ranking:
    bint rank(Nearness nearness, Var centre, Vec[Lit]& solution) noexcept nogil:
        cdef uint32_t reached
        this.variables.clear()
        this.is_ranked.clear()
        this.is_ranked.grow(solution.size)
        this.stop.ticks += solution.size
        take(this, centre)
        if nearness == BY_NUMBER:
            rank_by_number(this, centre)
        elif not spread(this, nearness == BY_SUPPORT, solution):
            return False
        reached = this.variables.size
        for variable in range(solution.size):
            take(this, variable)
        shuffle_from(this, reached)
        return True

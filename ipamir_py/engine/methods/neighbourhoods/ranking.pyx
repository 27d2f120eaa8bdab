from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.problem.problem cimport constraint_count
from ipamir_py.engine.structure.occurrences cimport clause_count, clauses_with, numbered_clause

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
    if constraint >= ranking.index.places.size:
        return False
    clause = numbered_clause(ranking.index, constraint)
    for lit in clause:
        if solution[var_of(lit)] == lit and not ranking.is_ranked[var_of(lit)]:
            return True
    return False


cdef inline void reach(Ranking* ranking, uint32_t constraint) noexcept nogil:
    if not ranking.is_crossed[constraint]:
        ranking.is_crossed[constraint] = True
        ranking.frontier.push(constraint)


cdef inline void widen_frontier(Ranking* ranking, Lit lit) noexcept nogil:
    """By the constraints that the literal helps to satisfy."""
    cdef OccurrenceIndex* index = ranking.index
    for number in clauses_with(index, lit)[:clause_count(index, lit)]:
        reach(ranking, number)
    ranking.stop.ticks += 1 + clause_count(index, lit) // 2
    if index.rows_with.size:
        for position in range(index.rows_with[negate(lit)].size):
            reach(ranking, index.places.size + index.rows_with[negate(lit)][position].row)
        ranking.stop.ticks += index.rows_with[negate(lit)].size // 2


cdef inline void take_variables_of(Ranking* ranking, uint32_t constraint) noexcept nogil:
    if constraint < ranking.index.places.size:
        clause = numbered_clause(ranking.index, constraint)
        for lit in clause:
            take(ranking, var_of(lit))
        return
    row = ranking.index.problem.rows.at(constraint - ranking.index.places.size)
    for term in row:
        take(ranking, var_of(term.lit))
    if row.relax_lit != NONE:
        take(ranking, var_of(row.relax_lit))


cdef inline bint spread(Ranking* ranking, bint by_support, Vec[Lit]& solution) noexcept nogil:
    """Through one constraint of the frontier after another, drawn at random."""
    cdef uint32_t expanded = 0
    ranking.frontier.clear()
    ranking.is_crossed.clear()
    ranking.is_crossed.grow(constraint_count(ranking.index.problem))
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
            take_variables_of(ranking, constraint)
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

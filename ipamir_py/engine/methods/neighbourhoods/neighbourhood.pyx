from libc.string cimport memcpy

from ipamir_py.engine.base.containers cimport check, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.methods.neighbourhoods.decisions cimport supports
from ipamir_py.engine.problem.problem cimport constraint_count
from ipamir_py.engine.problem.query cimport RootPoint
from ipamir_py.engine.structure.occurrences cimport clause_count, clauses_with, numbered_clause

cdef enum:
    MOST_WINDOWS = 4
    MOST_BLOCKERS = 8  # decisions that are released for one variable's sake


cdef inline bint is_full(Neighbourhood* part) noexcept nogil:
    return part.released.size >= part.wanted or user_stopped(part.stop)


cdef inline uint32_t draw(Neighbourhood* part, uint32_t limit) noexcept nogil:
    return random_below(part.random_state, limit)


cdef inline uint32_t take_any(Neighbourhood* part, Vec[uint32_t]& items) noexcept nogil:
    items.swap_elements(draw(part, items.size), items.size - 1)
    return items.pop()


cdef inline void release_if_decided(Neighbourhood* part, Var variable) noexcept nogil:
    if part.decisions.places[variable] != NONE:
        part.decisions.release(variable)
        part.released.push(variable)


cdef inline void unblock(Neighbourhood* part, Var variable) noexcept nogil:
    """Releases one decision after another that implies its value."""
    for _ in range(MOST_BLOCKERS):
        cause = part.decisions.draw_cause(variable, part.random_state)
        if cause == NONE:
            return
        release_if_decided(part, cause)
        if not part.decisions.propagate() or is_full(part):
            return


cdef inline void touch(Neighbourhood* part, Var variable) noexcept nogil:
    if not part.is_reached[variable]:
        part.is_reached[variable] = True
        part.reached.push(variable)


cdef inline void grow_by_number(Neighbourhood* part, Var centre) noexcept nogil:
    """Around the centre and a few other places."""
    cdef uint32_t count = part.is_reached.size
    part.scratch.clear()
    part.scratch.push(centre)
    for _ in range(draw(part, MOST_WINDOWS)):
        part.scratch.push(draw(part, count))
    for distance in range(count // 2 + 1):
        for middle in part.scratch:
            release_if_decided(part, (middle + distance) % count)
            release_if_decided(part, (middle + count - distance) % count)
        part.stop.ticks += 1
        if is_full(part):
            return


cdef inline bint has_other_support(Neighbourhood* part, uint32_t constraint) noexcept nogil:
    if constraint >= part.index.places.size:
        return False
    clause = numbered_clause(part.index, constraint)
    for lit in clause:
        if part.decisions.solution[var_of(lit)] == lit and not part.is_reached[var_of(lit)]:
            return True
    return False


cdef inline void reach(Neighbourhood* part, uint32_t constraint) noexcept nogil:
    if not part.is_crossed[constraint]:
        part.is_crossed[constraint] = True
        part.crossed.push(constraint)
        part.frontier.push(constraint)


cdef inline void widen_frontier(Neighbourhood* part, Lit lit) noexcept nogil:
    """By the constraints that the literal helps to satisfy."""
    cdef OccurrenceIndex* index = part.index
    for number in clauses_with(index, lit)[:clause_count(index, lit)]:
        reach(part, number)
    part.stop.ticks += 1 + clause_count(index, lit) // 2
    if index.rows_with.size:
        for position in range(index.rows_with[negate(lit)].size):
            reach(part, index.places.size + index.rows_with[negate(lit)][position].row)
        part.stop.ticks += index.rows_with[negate(lit)].size // 2


cdef inline void list_variables(Neighbourhood* part, uint32_t constraint) noexcept nogil:
    """In `scratch`."""
    part.scratch.clear()
    if constraint < part.index.places.size:
        clause = numbered_clause(part.index, constraint)
        for lit in clause:
            part.scratch.push(var_of(lit))
    else:
        row = part.index.problem.rows.at(constraint - part.index.places.size)
        for term in row:
            part.scratch.push(var_of(term.lit))
        if row.relax_lit != NONE:
            part.scratch.push(var_of(row.relax_lit))
    part.stop.ticks += 3 + part.scratch.size


cdef inline void grow_by_constraint(
    Neighbourhood* part, Var centre, bint by_support
) noexcept nogil:
    """Through one constraint of the frontier after another, drawn at random."""
    cdef uint32_t expanded = part.reached.size
    touch(part, centre)
    while not is_full(part):
        while expanded < part.reached.size:
            lit = part.decisions.solution[part.reached[expanded]]
            widen_frontier(part, lit)
            if not by_support:
                widen_frontier(part, negate(lit))
            expanded += 1
        if part.frontier.size == 0:
            return
        constraint = take_any(part, part.frontier)
        if by_support and has_other_support(part, constraint):
            part.is_crossed[constraint] = False
            part.stop.ticks += 3
            continue
        list_variables(part, constraint)
        while part.scratch.size and part.released.size < part.wanted:
            variable = take_any(part, part.scratch)
            touch(part, variable)
            release_if_decided(part, variable)


cdef inline void rank_by_reduced_cost(Neighbourhood* part, RootPoint* point) noexcept nogil:
    cdef uint32_t bits  # those of positive floats have their order
    part.by_reduced_cost.clear()
    for variable in range(point.reduced_costs.size):
        memcpy(&bits, &point.reduced_costs[variable], sizeof(bits))
        part.by_reduced_cost.push(ranked(<uint64_t>bits << 32 | draw(part, NONE), variable))
    part.by_reduced_cost.sort()
    part.stop.ticks += 4 * <uint64_t>point.reduced_costs.size
    part.point_version = point.version


cdef inline void grow_by_relaxation(Neighbourhood* part) noexcept nogil:
    cdef RootPoint* point = &part.decisions.query.root_point
    cdef uint32_t stride = 1 << draw(part, 4)
    cdef uint32_t place = 0
    check(point.values.size == part.index.problem.variables, "the point is this formula's")
    if part.point_version != point.version:
        rank_by_reduced_cost(part, point)
    part.scratch.clear()
    for lit in part.decisions.solution[:point.values.size]:
        if not supports(point, lit):
            part.scratch.push(var_of(lit))
    part.stop.ticks += point.values.size // 8
    while part.scratch.size and not is_full(part):
        unblock(part, take_any(part, part.scratch))
    while place < part.by_reduced_cost.size and not is_full(part):
        unblock(part, part.by_reduced_cost[place].item)
        place += 1 + draw(part, stride)
        part.stop.ticks += 1


cdef cppclass Neighbourhood:
    void begin(uint32_t wanted) noexcept nogil:
        for variable in this.reached:
            this.is_reached[variable] = False
        for constraint in this.crossed:
            this.is_crossed[constraint] = False
        this.reached.clear()
        this.crossed.clear()
        this.frontier.clear()
        this.centres.clear()
        this.released.clear()
        this.is_reached.grow(this.index.problem.variables)
        this.is_crossed.grow(constraint_count(this.index.problem))
        this.wanted = wanted

    bint grow(Nearness nearness, Var centre) noexcept nogil:
        cdef uint32_t known = this.released.size
        cdef Vec[Lit]* decided = &this.decisions.auxiliary.assumptions
        this.centres.push(centre)
        unblock(this, centre)
        if this.released.size > known:
            centre = this.released[known]
        if nearness == BY_NUMBER:
            grow_by_number(this, centre)
        elif nearness == BY_RELAXATION:
            grow_by_relaxation(this)
        elif nearness == AT_RANDOM:
            while decided.size and not is_full(this):
                release_if_decided(this, var_of(decided[0][draw(this, decided.size)]))
        else:
            grow_by_constraint(this, centre, nearness == BY_SUPPORT)
        return this.decisions.propagate()

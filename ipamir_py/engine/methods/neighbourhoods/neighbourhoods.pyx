from libc.math cimport sqrt

from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, Var, is_negative, literal, negate, var_of)
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport Stop, spend
from ipamir_py.engine.methods.neighbourhoods.ranking cimport NEARNESSES, Nearness
from ipamir_py.engine.methods.nested cimport run_nested
from ipamir_py.engine.problem.pool cimport read_best
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport Trail, is_propagated, probe_lit
from ipamir_py.engine.structure.occurrences cimport index_of
from ipamir_py.engine.wrapper.auxiliary cimport Auxiliary, borrow_oracle

cdef extern from *:
    const double DRIFT_REWARD "0.05"  # for paying the same in another way; an improvement gets 1

cdef enum:
    KINDS = 2 * NEARNESSES  # each fixes either all distant values, or those that propagate
    SETUPS_PER_SOLVE = 4  # so that finding a subproblem of a large problem is not all the work


cdef inline void drop_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    del search.subproblem
    search.subproblem = NULL


cdef inline bint measure_pull(NeighbourhoodSearch* search) noexcept nogil:
    """Of the new constraints. False if it had to yield."""
    cdef Problem* problem = search.query.problem
    cdef Stop* stop = &search.query.context.stop
    search.pull.grow(2 * problem.variables)
    while search.clause_cursor < problem.clauses.words:
        clause = problem.clauses.read(&search.clause_cursor)
        for lit in clause:
            search.pull[negate(lit)] += 4.0 / clause.size / clause.size
        if not spend(stop, 1 + clause.size // 4):
            return False
    while search.row_cursor < problem.rows.count:
        row = problem.rows.at(search.row_cursor)
        search.row_cursor += 1
        for term in row:
            search.pull[term.lit] += <double>term.weight * row.size / <double>(row.bound + 1)
        if not spend(stop, 1 + row.size // 4):
            return False
    return True


cdef inline bint load(NeighbourhoodSearch* search) noexcept nogil:
    cdef Auxiliary* auxiliary
    search.ranking.index = index_of(search.query.problem, &search.query.context.stop)
    if search.ranking.index == NULL or not measure_pull(search):
        return False
    auxiliary = borrow_oracle(search.query, search)
    if auxiliary == NULL:
        return False
    search.propagator = auxiliary.solver
    return search.propagator.prepare_probing()


cdef inline Var draw_centre(NeighbourhoodSearch* search) noexcept nogil:
    """A variable that the solution pays for, and that propagation does not fix."""
    cdef Problem* problem = search.query.problem
    cdef Vec[Var] paid
    for lit in problem.softs:
        if (search.solution[var_of(lit)] == lit and search.propagator.trail.values[lit] == 0
                and problem.weights[lit] > problem.weights[negate(lit)]):
            paid.push(var_of(lit))
    return paid[random_below(&search.random_state, paid.size)] if paid.size else NONE


cdef inline bint fix_distant_values(NeighbourhoodSearch* search) noexcept nogil:
    """False if it was stopped."""
    cdef Trail* trail = &search.propagator.trail
    # Of a one-hot choice, fixing the false literals too would leave nothing to move to.
    cdef bint fixes_all = search.kind.chosen >= <uint32_t>NEARNESSES
    cdef float* pull = search.pull.data
    cdef double odds = search.sizes[search.kind.chosen].odds
    cdef Vec[Lit] fixable
    for variable in search.ranking.variables:
        lit = search.solution[variable]
        if trail.values[lit] == 0 and (fixes_all or pull[lit] > pull[negate(lit)]):
            fixable.push(lit)
    for index in reversed(range(<uint32_t>(fixable.size * odds / (1 + odds)), fixable.size)):
        if trail.values[fixable[index]] == 0:
            is_consistent = probe_lit(trail, fixable[index])
            check(is_consistent, "part of a solution propagates without a conflict")
            if not is_propagated(trail):
                return False
    return True


cdef inline bint carve_subproblem(NeighbourhoodSearch* search, Var centre) noexcept nogil:
    """False if it was stopped."""
    cdef Trail* trail = &search.propagator.trail
    cdef Nearness nearness = <Nearness>(search.kind.chosen % <uint32_t>NEARNESSES)
    search.subproblem = create[Subproblem]()
    is_done = (search.ranking.rank(nearness, centre, search.solution) and fix_distant_values(search)
               and search.subproblem.extract(search.query, trail.values.data,
                                             search.ranking.variables))
    trail.undo_probes(ASSUMPTION_LEVEL)
    return is_done


cdef inline void pose_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    cdef Context* context = search.query.context
    cdef uint64_t began = context.stop.ticks
    cdef Subproblem* subproblem
    if search.query.upper_bound < search.cost:
        search.cost = search.query.upper_bound
        read_best(&search.query.pool, search.solution)
    centre = draw_centre(search)
    if centre == NONE:
        search.query.raise_lower_bound(search.cost)
        return
    search.kind.choose()
    search.subsolver.choose()
    if not carve_subproblem(search, centre):
        drop_subproblem(search)
        return
    context.statistics.neighbourhoods += 1
    subproblem = search.subproblem
    # It gets the old values only as phases, so that it may return another solution of equal cost.
    subproblem.query.upper_bound = search.cost - subproblem.fixed_cost + 1
    for variable in range(subproblem.origins.size):
        subproblem.query.hints.push(
            literal(variable, not is_negative(search.solution[subproblem.origins[variable]])))
    subproblem.search = search.create_subsolver(search.subsolvers[search.subsolver.chosen])
    subproblem.search.start(&subproblem.query)
    subproblem.search.begin()
    search.spent = context.stop.ticks - began
    search.budget = context.options.neighbourhood_effort + SETUPS_PER_SOLVE * search.spent
    search.reward = 0


cdef inline void take_solution(NeighbourhoodSearch* search) noexcept nogil:
    cdef Subproblem* subproblem = search.subproblem
    cdef Problem* problem = search.query.problem
    cdef Vec[Lit] part
    read_best(&subproblem.query.pool, part)
    for lit in part:
        chosen = literal(subproblem.origins[var_of(lit)], not is_negative(lit))
        if problem.weights[chosen] != problem.weights[search.solution[var_of(chosen)]]:
            search.reward = max(search.reward, DRIFT_REWARD)
        search.solution[var_of(chosen)] = chosen
    search.cost = subproblem.fixed_cost + subproblem.query.upper_bound
    if search.cost < search.query.upper_bound:
        search.reward = 1
        search.query.offer(search.solution)
        check(search.query.upper_bound == search.cost, "a subproblem's costs are the problem's")


cdef inline void resize(Size* size, bint grows) noexcept nogil:
    cdef double step = 1 + max(1 / sqrt(size.tries + 1), 0.1)
    size.odds = min(size.odds * step, 1e3) if grows else max(size.odds / step, 1e-6)
    size.tries += 1


cdef inline void solve_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    cdef Stop* stop = &search.query.context.stop
    cdef Subproblem* subproblem = search.subproblem
    cdef uint64_t began = stop.ticks
    run_nested(subproblem.search, search.budget - search.spent)
    search.spent += stop.ticks - began
    if subproblem.query.pool.best != NONE:
        take_solution(search)
    if is_settled(&subproblem.query) or search.spent >= search.budget:
        resize(&search.sizes[search.kind.chosen], is_settled(&subproblem.query))
        search.kind.reward(search.reward, search.spent)
        search.subsolver.reward(search.reward, search.spent)
        drop_subproblem(search)


cdef cppclass NeighbourhoodSearch(Search):
    void __dealloc__() noexcept nogil:
        del this.subproblem

    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.random_state = query.context.options.seed
        this.ranking.stop = &query.context.stop
        this.ranking.random_state = &this.random_state
        this.subsolver.arms.grow(this.subsolvers.size)
        this.kind.arms.grow(KINDS)
        this.sizes.grow_with(KINDS, Size(0.5, 0))

    void begin() noexcept nogil:
        drop_subproblem(this)
        this.cost = INFINITE_COST

    void run() noexcept nogil:
        while keep_going(this.query):
            check(this.query.upper_bound != INFINITE_COST, "there is a solution to improve")
            if this.subproblem != NULL:
                solve_subproblem(this)
            elif load(this):
                pose_subproblem(this)

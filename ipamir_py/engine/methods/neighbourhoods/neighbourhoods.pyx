from libc.math cimport pow, sqrt

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, Lit, Var, is_negative, literal, negate, var_of)
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.neighbourhoods.decisions cimport FIXINGS, Fixing
from ipamir_py.engine.methods.neighbourhoods.neighbourhood cimport NEARNESSES, Nearness
from ipamir_py.engine.methods.nested cimport run_nested
from ipamir_py.engine.problem.pool cimport read_best
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex, index_of
from ipamir_py.engine.wrapper.auxiliary cimport borrow_oracle

cdef extern from *:
    const double CAUTION "1.3"  # a size shrinks so much faster than it grows

cdef enum:
    EFFORTS = 3
    LONGEST_SHARE = 64  # one subproblem may get one in so many ticks
    SETUPS_PER_SOLVE = 2  # so that setting up is never all the work
    SETUP_TICKS = 1500
    USES_PER_FIXING = 12  # so that fixing a whole solution is a small part of the work
    MOST_CENTRES = 8
    FIRST_SIZE = 12  # decisions


# ---- Choosing a neighbourhood, and learning from it ----

cdef inline Size* kind_size(NeighbourhoodSearch* search) noexcept nogil:
    return &search.kind_sizes[search.fixing.chosen * <uint32_t>NEARNESSES + search.nearness.chosen]


cdef inline Size* effort_size(NeighbourhoodSearch* search) noexcept nogil:
    return &search.effort_sizes[search.subsolver.chosen * EFFORTS + search.effort.chosen]


cdef inline uint64_t effort_ticks(NeighbourhoodSearch* search) noexcept nogil:
    """The greatest grows with the search, which has less and less to gain from small parts."""
    cdef double least = search.query.context.options.neighbourhood_effort / 2.0
    cdef double most = max(16 * least, <double>(search.current.annealing.clock // LONGEST_SHARE))
    return 1 + <uint64_t>(least * pow(most / least, search.effort.chosen / (EFFORTS - 1.0)))


cdef inline void resize(Size* size, bint grows) noexcept nogil:
    cdef double step = 1 + max(0.5 / sqrt(size.tries + 1), 0.05)
    size.factor = min(max(size.factor * pow(step, 1 if grows else -CAUTION), 1e-3), 1e6)
    size.tries += 1


cdef inline void charge(NeighbourhoodSearch* search, double reward, uint64_t ticks) noexcept nogil:
    search.fixing.reward(reward, ticks)
    search.fixing_ticks -= ticks
    search.current.annealing.clock += ticks


cdef inline bint hold_solution(NeighbourhoodSearch* search) noexcept nogil:
    """On the oracle. False if it was stopped."""
    cdef Stop* stop = &search.query.context.stop
    cdef Decisions* decisions = &search.decisions
    cdef uint64_t began = stop.ticks
    if search.current.catch_up():
        decisions.solution = search.current.lits.data
        decisions.auxiliary.is_posed = False
    if decisions.auxiliary.is_posed and search.fixing_ticks > 0:
        return True
    search.fixing.choose(<uint32_t>FIXINGS - (search.query.root_point.version == 0))
    if decisions.auxiliary.is_posed and <Fixing>search.fixing.chosen == decisions.fixing:
        return True
    if not decisions.fix_all(<Fixing>search.fixing.chosen):
        return False
    charge(search, 0, stop.ticks - began)
    search.fixing_ticks = USES_PER_FIXING * (stop.ticks - began)
    return True


cdef inline bint release_neighbourhood(NeighbourhoodSearch* search) noexcept nogil:
    """False if it was stopped, or the solution pays for nothing."""
    cdef Neighbourhood* part = &search.neighbourhood
    search.nearness.choose(<uint32_t>NEARNESSES - (search.query.root_point.version == 0))
    search.effort.choose(EFFORTS)
    search.subsolver.choose(search.subsolver.arms.size)
    part.begin(<uint32_t>min(1 + kind_size(search).factor * effort_size(search).factor, 1e9))
    while part.centres.size < MOST_CENTRES and part.released.size < part.wanted:
        centre = search.current.draw_centre()
        search.gave_up = centre == NONE
        if search.gave_up or not part.grow(<Nearness>search.nearness.chosen, centre):
            return False
    return True


cdef inline void end_neighbourhood(NeighbourhoodSearch* search, double reward) noexcept nogil:
    cdef bint is_solved = is_settled(&search.subproblem.query)
    cdef Stop* stop = &search.query.context.stop
    cdef Neighbourhood* part = &search.neighbourhood
    cdef uint64_t began = stop.ticks
    if part.released.size >= part.wanted if is_solved else part.wanted > 2:
        resize(kind_size(search), is_solved)
        resize(effort_size(search), is_solved)
    if search.decisions.auxiliary.is_posed:
        search.decisions.fix(search.subproblem.origins)
    search.spent += stop.ticks - began
    search.nearness.reward(reward, search.spent)
    search.effort.reward(reward, search.spent)
    search.subsolver.reward(reward, search.spent)
    charge(search, reward, search.spent)


# ---- Solving it ----

cdef inline void drop_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    del search.subproblem
    search.subproblem = NULL


cdef inline bint extract_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    """False if it was stopped, like the next."""
    cdef Vec[Var] seeds
    seeds.copy_from(search.neighbourhood.centres)
    seeds.extend(search.neighbourhood.released.data, search.neighbourhood.released.size)
    search.subproblem = create[Subproblem]()
    search.extractor.values = search.decisions.auxiliary.solver.trail.values.data
    return search.extractor.extract(seeds, search.subproblem, &search.query.context.stop)


cdef inline bint pose_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    """Without hints, its answer drifts further among equals."""
    cdef Subproblem* subproblem = search.subproblem
    cdef Problem* problem = &subproblem.problem
    cdef Context* context = search.query.context
    cdef Vec[Lit] savings
    # Most often it must avoid something that is paid for now, as any better answer does.
    cdef bint must_change = random_below(&search.random_state, 3) > 0
    cdef bint has_hints = must_change and random_below(&search.random_state, 3) == 0
    search.fixed_cost = search.current.cost
    for variable in range(problem.variables):
        lit = literal(variable, not is_negative(search.current.lits[subproblem.origins[variable]]))
        search.fixed_cost -= problem.weights[lit]
        if has_hints:
            subproblem.query.hints.push(lit)
        if problem.weights[lit] > problem.weights[negate(lit)]:
            savings.push(negate(lit))
    if must_change:
        problem.add_clause(savings.data, savings.size)
    subproblem.query.start(context, problem)
    subproblem.query.shares_lemmas = True
    if not subproblem.query.pool.check_new_constraints(&context.stop):
        return False
    subproblem.query.begin()
    subproblem.query.upper_bound = (search.current.cost - search.fixed_cost + 1
                                    + search.current.annealing.allowance(&search.random_state))
    subproblem.search = search.create_subsolver(search.subsolvers[search.subsolver.chosen])
    subproblem.search.start(&subproblem.query)
    subproblem.search.begin()
    context.stop.ticks += SETUP_TICKS
    return True


cdef inline double take_solution(NeighbourhoodSearch* search) noexcept nogil:
    """Returns its reward."""
    cdef Subproblem* subproblem = search.subproblem
    cdef Vec[Lit] part, changes
    read_best(&subproblem.query.pool, part)
    for lit in part:
        chosen = literal(subproblem.origins[var_of(lit)], not is_negative(lit))
        if search.current.lits[var_of(chosen)] != chosen:
            changes.push(chosen)
    search.query.context.stop.ticks += part.size
    return search.current.move(
        changes, search.current.cost - search.fixed_cost - subproblem.query.upper_bound)


cdef inline void solve_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    cdef Stop* stop = &search.query.context.stop
    cdef Subproblem* subproblem = search.subproblem
    cdef uint64_t began = stop.ticks
    cdef double reward = 0
    run_nested(subproblem.search, search.budget - min(search.spent, search.budget))
    search.spent += stop.ticks - began
    if is_settled(&subproblem.query) or search.spent >= search.budget:
        if subproblem.query.pool.best != NONE:
            reward = take_solution(search)
        end_neighbourhood(search, reward)
        drop_subproblem(search)


# ---- The search ----

cdef inline void begin_neighbourhood(NeighbourhoodSearch* search) noexcept nogil:
    cdef Context* context = search.query.context
    cdef uint64_t began = context.stop.ticks
    if not (release_neighbourhood(search) and extract_subproblem(search)
            and pose_subproblem(search)):
        search.decisions.auxiliary.is_posed = False
        drop_subproblem(search)
        return
    context.statistics.neighbourhoods += 1
    search.spent = context.stop.ticks - began
    search.budget = SETUPS_PER_SOLVE * search.spent + effort_ticks(search)


cdef inline void drop_feasibility(NeighbourhoodSearch* search) noexcept nogil:
    del search.feasibility
    search.feasibility = NULL


cdef inline bint find_first_solution(NeighbourhoodSearch* search) noexcept nogil:
    """False if there is none yet."""
    while search.query.upper_bound == INFINITE_COST:
        if not keep_going(search.query):
            return False
        if search.feasibility == NULL:
            search.feasibility = create[FeasibilitySearch]()
            search.feasibility.start(search.query)
        search.feasibility.run()
    drop_feasibility(search)
    return True


cdef inline bint load(NeighbourhoodSearch* search) noexcept nogil:
    """False if it had to yield."""
    cdef OccurrenceIndex* index = index_of(search.query.problem, &search.query.context.stop)
    if index == NULL:
        return False
    search.neighbourhood.index = search.extractor.index = index
    search.decisions.auxiliary = borrow_oracle(search.query, search)
    return search.decisions.auxiliary != NULL


cdef cppclass NeighbourhoodSearch(Search):
    void __dealloc__() noexcept nogil:
        del this.subproblem
        del this.feasibility

    void start(Query* query) noexcept nogil:
        cdef uint64_t* random_state = &this.random_state
        Search.start(query)
        this.random_state = query.context.options.seed
        this.current.query = this.decisions.query = query
        this.current.random_state = random_state
        this.neighbourhood.decisions = &this.decisions
        this.neighbourhood.stop = &query.context.stop
        this.neighbourhood.random_state = random_state
        this.fixing.start(FIXINGS, random_state)
        this.nearness.start(NEARNESSES, random_state)
        this.effort.start(EFFORTS, random_state)
        this.subsolver.start(this.subsolvers.size, random_state)
        this.kind_sizes.grow_with(<int>FIXINGS * <int>NEARNESSES, Size(1, 0))
        for index in range(this.subsolver.arms.size * EFFORTS):
            this.effort_sizes.push(Size(FIRST_SIZE * (1 + index % EFFORTS), 0))

    void begin() noexcept nogil:
        drop_subproblem(this)
        drop_feasibility(this)
        this.neighbourhood.point_version = 0
        this.gave_up = False
        this.current.begin()

    void run() noexcept nogil:
        if not (find_first_solution(this) and load(this)):
            return
        while keep_going(this.query) and not this.gave_up:
            if this.subproblem != NULL:
                solve_subproblem(this)
            elif hold_solution(this):
                begin_neighbourhood(this)

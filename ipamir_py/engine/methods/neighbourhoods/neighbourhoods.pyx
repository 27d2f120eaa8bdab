from libc.math cimport exp, pow, sqrt

from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, Weight, is_negative, literal, negate, var_of)
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.neighbourhoods.decisions cimport FIXINGS, Fixing
from ipamir_py.engine.methods.neighbourhoods.neighbourhood cimport NEARNESSES, Nearness
from ipamir_py.engine.methods.nested cimport run_nested
from ipamir_py.engine.problem.pool cimport Pool, read_best, write_draft
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.structure.occurrences cimport index_of
from ipamir_py.engine.wrapper.auxiliary cimport borrow_oracle

cdef extern from *:
    const double DRIFT_REWARD "0.02"  # for paying the same in another way; a usual gain gets 1
    const double RECOVERY_REWARD "0.2"  # for a usual gain that does not beat the best solution
    const double MOST_REWARD "4.0"
    const double CAUTION "1.3"  # a size shrinks so much faster than it grows

cdef enum:
    EFFORTS = 3  # each is four times the last
    SETUPS_PER_SOLVE = 2  # so that setting up is never all the work
    SETUP_TICKS = 1500
    USES_PER_FIXING = 12  # so that fixing a whole solution is a small part of the work
    MOST_CENTRES = 8


cdef inline void drop_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    del search.subproblem
    search.subproblem = NULL


cdef inline void drop_feasibility(NeighbourhoodSearch* search) noexcept nogil:
    del search.feasibility
    search.feasibility = NULL


cdef inline void find_first_solution(NeighbourhoodSearch* search) noexcept nogil:
    if search.feasibility == NULL:
        search.feasibility = create[FeasibilitySearch]()
        search.feasibility.start(search.query)
    search.feasibility.run()


cdef inline void release_draft(NeighbourhoodSearch* search) noexcept nogil:
    if search.query != NULL and search.query.pool.author == <void*>search:
        search.query.pool.author = NULL


cdef inline void list_if_paid(NeighbourhoodSearch* search, Lit lit) noexcept nogil:
    cdef Weight* weights = search.query.problem.weights.data
    if weights[lit] > weights[negate(lit)] and not search.is_listed[lit]:
        search.is_listed[lit] = True
        search.paid.push(lit)


cdef inline void take_best_solution(NeighbourhoodSearch* search) noexcept nogil:
    search.cost = search.best_cost = search.query.upper_bound
    read_best(&search.query.pool, search.decisions.solution)
    search.paid.clear()
    search.is_listed.clear()
    search.is_listed.grow(2 * search.decisions.solution.size)
    for lit in search.decisions.solution:
        list_if_paid(search, lit)
    search.query.context.stop.ticks += search.decisions.solution.size
    search.decisions.auxiliary.is_posed = False
    release_draft(search)


cdef inline void charge(NeighbourhoodSearch* search, double reward, uint64_t ticks) noexcept nogil:
    search.fixing.reward(reward, ticks)
    search.fixing_ticks -= ticks
    search.annealing.clock += ticks


cdef inline bint hold_solution(NeighbourhoodSearch* search) noexcept nogil:
    """On the oracle. False if it was stopped."""
    cdef Context* context = search.query.context
    cdef uint64_t began = context.stop.ticks
    if search.query.upper_bound < search.best_cost or (
            search.annealing.begins_round(&search.random_state)
            and search.cost > search.best_cost):
        take_best_solution(search)
    if search.decisions.auxiliary.is_posed and search.fixing_ticks > 0:
        return True
    search.fixing.choose(<uint32_t>FIXINGS - (search.query.root_point.version == 0))
    if search.decisions.auxiliary.is_posed and (
            <Fixing>search.fixing.chosen == search.decisions.fixing):
        return True
    if not search.decisions.fix_all(<Fixing>search.fixing.chosen):
        return False
    charge(search, 0, context.stop.ticks - began)
    search.fixing_ticks = USES_PER_FIXING * (context.stop.ticks - began)
    return True


cdef inline Var draw_centre(NeighbourhoodSearch* search) noexcept nogil:
    """A variable whose dearer value the solution has, or NONE."""
    while search.paid.size:
        search.paid.swap_elements(random_below(&search.random_state, search.paid.size),
                                  search.paid.size - 1)
        lit = search.paid.last()
        if search.decisions.solution[var_of(lit)] == lit:
            return var_of(lit)
        search.is_listed[search.paid.pop()] = False
    return NONE


cdef inline Size* kind_size(NeighbourhoodSearch* search) noexcept nogil:
    return &search.kind_sizes[search.fixing.chosen * <uint32_t>NEARNESSES + search.nearness.chosen]


cdef inline Size* effort_size(NeighbourhoodSearch* search) noexcept nogil:
    return &search.effort_sizes[search.subsolver.chosen * EFFORTS + search.effort.chosen]


cdef inline uint64_t effort_ticks(NeighbourhoodSearch* search) noexcept nogil:
    cdef uint64_t least = <uint64_t>search.query.context.options.neighbourhood_effort // 2
    return 1 + (least << 2 * search.effort.chosen)


cdef inline bint carve_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    """False if it was stopped, or the solution pays for nothing."""
    cdef Neighbourhood* part = &search.neighbourhood
    cdef Vec[Var] seeds
    part.begin(<uint32_t>min(1 + kind_size(search).factor * effort_size(search).factor, 1e9))
    while seeds.size < MOST_CENTRES and part.released.size < part.wanted:
        seeds.push(draw_centre(search))
        search.gave_up = seeds.last() == NONE
        if search.gave_up or not part.grow(<Nearness>search.nearness.chosen, seeds.last()):
            return False
    seeds.extend(part.released.data, part.released.size)
    search.subproblem = create[Subproblem]()
    search.extractor.values = search.decisions.auxiliary.solver.trail.values.data
    return search.extractor.extract(seeds, search.subproblem, &search.query.context.stop)


cdef inline bint ask_for_change(NeighbourhoodSearch* search) noexcept nogil:
    """Most often the answer must avoid something that the current solution pays for, as any better
    one does. Without hints, it also drifts further among equals. False if it was stopped."""
    cdef Subproblem* subproblem = search.subproblem
    cdef Problem* problem = &subproblem.problem
    cdef Context* context = search.query.context
    cdef Vec[Lit] savings
    cdef bint must_change = random_below(&search.random_state, 3) > 0
    cdef bint has_hints = must_change and random_below(&search.random_state, 3) == 0
    search.fixed_cost = search.cost
    for variable in range(problem.variables):
        lit = literal(variable,
                      not is_negative(search.decisions.solution[subproblem.origins[variable]]))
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
    subproblem.query.upper_bound = (search.cost - search.fixed_cost + 1
                                    + search.annealing.allowance(&search.random_state))
    return True


cdef inline void pose_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    cdef Context* context = search.query.context
    cdef uint64_t began = context.stop.ticks
    cdef Subproblem* subproblem
    search.nearness.choose(<uint32_t>NEARNESSES - (search.query.root_point.version == 0))
    search.effort.choose(EFFORTS)
    search.subsolver.choose(search.subsolvers.size)
    if not (carve_subproblem(search) and ask_for_change(search)):
        search.decisions.auxiliary.is_posed = False
        drop_subproblem(search)
        return
    context.statistics.neighbourhoods += 1
    subproblem = search.subproblem
    subproblem.search = search.create_subsolver(search.subsolvers[search.subsolver.chosen])
    subproblem.search.start(&subproblem.query)
    subproblem.search.begin()
    context.stop.ticks += SETUP_TICKS
    search.spent = context.stop.ticks - began
    search.budget = SETUPS_PER_SOLVE * search.spent + effort_ticks(search)


cdef inline void offer_solution(NeighbourhoodSearch* search) noexcept nogil:
    cdef Pool* pool = &search.query.pool
    if pool.author == <void*>search:
        search.query.offer_draft()
    else:
        search.query.offer(search.decisions.solution)
        pool.author = <void*>search
    search.best_cost = search.query.upper_bound
    check(search.best_cost == search.cost, "a subproblem's costs are the problem's")


cdef inline double take_solution(NeighbourhoodSearch* search) noexcept nogil:
    """Returns its reward."""
    cdef Subproblem* subproblem = search.subproblem
    cdef Cost gain = search.cost - search.fixed_cost - subproblem.query.upper_bound
    cdef Vec[Lit] part
    cdef double usual_gain
    cdef bint has_drifted = False
    read_best(&subproblem.query.pool, part)
    for lit in part:
        chosen = literal(subproblem.origins[var_of(lit)], not is_negative(lit))
        has_drifted |= (search.decisions.solution[var_of(chosen)] != chosen
                        and subproblem.problem.weights[lit] != 0)
        search.decisions.solution[var_of(chosen)] = chosen
        list_if_paid(search, chosen)
        if search.query.pool.author == <void*>search:
            write_draft(&search.query.pool, chosen)
    search.query.context.stop.ticks += part.size
    search.cost -= gain
    if gain <= 0:
        return DRIFT_REWARD if gain == 0 and has_drifted else 0
    search.annealing.note_gain(gain, search.cost < search.query.upper_bound)
    usual_gain = exp(search.annealing.log_gain)
    if search.cost >= search.query.upper_bound:
        return RECOVERY_REWARD * sqrt(<double>gain / usual_gain)
    offer_solution(search)
    return min(<double>gain / usual_gain, MOST_REWARD)


cdef inline void resize(Size* size, bint grows) noexcept nogil:
    cdef double step = 1 + max(0.5 / sqrt(size.tries + 1), 0.05)
    size.factor = min(max(size.factor * pow(step, 1 if grows else -CAUTION), 1e-3), 1e6)
    size.tries += 1


cdef inline void end_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    cdef Stop* stop = &search.query.context.stop
    cdef Subproblem* subproblem = search.subproblem
    cdef uint64_t began = stop.ticks
    cdef double reward = take_solution(search) if subproblem.query.pool.best != NONE else 0
    cdef bint is_solved = is_settled(&subproblem.query) and search.spent < effort_ticks(search)
    cdef Neighbourhood* part = &search.neighbourhood
    if part.released.size >= part.wanted if is_solved else part.wanted > 2:
        resize(kind_size(search), is_solved)
        resize(effort_size(search), is_solved)
    if search.decisions.auxiliary.is_posed:
        search.decisions.fix(subproblem.origins)
    search.spent += stop.ticks - began
    search.nearness.reward(reward, search.spent)
    search.effort.reward(reward, search.spent)
    search.subsolver.reward(reward, search.spent)
    charge(search, reward, search.spent)
    drop_subproblem(search)


cdef inline void solve_subproblem(NeighbourhoodSearch* search) noexcept nogil:
    cdef Stop* stop = &search.query.context.stop
    cdef uint64_t began = stop.ticks
    run_nested(search.subproblem.search, search.budget - min(search.spent, search.budget))
    search.spent += stop.ticks - began
    if is_settled(&search.subproblem.query) or search.spent >= search.budget:
        end_subproblem(search)


cdef inline bint load(NeighbourhoodSearch* search) noexcept nogil:
    """False if it had to yield."""
    search.extractor.index = index_of(search.query.problem, &search.query.context.stop)
    search.neighbourhood.index = search.extractor.index
    if search.extractor.index == NULL:
        return False
    search.decisions.auxiliary = borrow_oracle(search.query, search)
    return search.decisions.auxiliary != NULL


cdef cppclass NeighbourhoodSearch(Search):
    void __dealloc__() noexcept nogil:
        del this.subproblem
        del this.feasibility
        release_draft(this)

    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.random_state = query.context.options.seed
        this.decisions.query = query
        this.neighbourhood.decisions = &this.decisions
        this.neighbourhood.stop = &query.context.stop
        this.neighbourhood.random_state = &this.random_state
        this.fixing.start(FIXINGS, &this.random_state)
        this.nearness.start(NEARNESSES, &this.random_state)
        this.effort.start(EFFORTS, &this.random_state)
        this.subsolver.start(this.subsolvers.size, &this.random_state)
        this.kind_sizes.grow_with(<int>FIXINGS * <int>NEARNESSES, Size(16, 0))
        for index in range(this.subsolvers.size * EFFORTS):
            this.effort_sizes.push(Size(1 << index % EFFORTS, 0))

    void begin() noexcept nogil:
        drop_subproblem(this)
        drop_feasibility(this)
        this.neighbourhood.point_version = 0
        this.best_cost = INFINITE_COST
        this.gave_up = False
        this.annealing.begin()

    void run() noexcept nogil:
        while this.query.upper_bound == INFINITE_COST:
            if not keep_going(this.query):
                return
            find_first_solution(this)
        drop_feasibility(this)
        if not load(this):
            return
        while keep_going(this.query) and not this.gave_up:
            if this.subproblem != NULL:
                solve_subproblem(this)
            elif hold_solution(this):
                pose_subproblem(this)

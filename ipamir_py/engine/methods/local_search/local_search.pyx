from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, is_negative, literal, negate, positive, var_of)
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.local_search.budget_walk cimport BudgetWalk
from ipamir_py.engine.methods.local_search.penalty_walk cimport PenaltyWalk
from ipamir_py.engine.methods.local_search.sls_formula cimport SlsFormula
from ipamir_py.engine.methods.local_search.sls_state cimport is_feasible
from ipamir_py.engine.problem.pool cimport DRAFT, Pool, pool_holds, write_draft
from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex, index_of

cdef enum:
    SAMPLES = 64
    GREEDY_SAMPLES = 1024
    FIRST_PATIENCE = 100000  # flips
    PATIENCE_GROWTH = 8  # a new walk loses the penalties, which take long to learn


cdef inline void drop_state(Walks* walks) noexcept nogil:
    del walks.sls
    walks.sls = NULL


cdef inline void begin_walks(Walks* walks) noexcept nogil:
    if walks.sls != NULL:
        walks.sls.save_increases(walks.increases)
    drop_state(walks)
    walks.fruitless_flips = FIRST_PATIENCE


cdef inline bint start_walk(LocalSearch* search, Walks* walks) noexcept nogil:
    """From the best solution. False if it had to yield."""
    cdef Problem* problem = search.query.problem
    cdef Pool* pool = &search.query.pool
    cdef Stop* stop = &search.query.context.stop
    cdef OccurrenceIndex* index = index_of(problem, stop)
    if index == NULL:
        return False
    if walks.sls != NULL:
        walks.increases.clear()
        walks.fruitless_flips *= PATIENCE_GROWTH
    drop_state(walks)
    if walks == &search.penalty_walks:
        walks.sls = create[PenaltyWalk]()
    else:
        walks.sls = create[BudgetWalk]()
    stop.ticks += constraint_words(problem) + 8 * problem.variables
    if not walks.sls.formula.build(index, walks == &search.penalty_walks, stop):
        return False
    search.gave_up = walks.sls.formula.is_hopeless
    walks.sls.values.grow(problem.variables)
    if pool.last_best != NONE:
        for variable in range(problem.variables):
            walks.sls.values[variable] = pool_holds(pool, pool.last_best, positive(variable))
    for lit in problem.assumptions:
        walks.sls.values[var_of(lit)] = not is_negative(lit)
    search.restarts += 1
    walks.best_cost = INFINITE_COST
    walks.patience = walks.fruitless_flips
    return walks.sls.start(stop, (search.restarts << 32) + search.query.context.options.seed,
                           walks.increases)


cdef inline void offer_best(LocalSearch* search, SlsFormula* formula) noexcept nogil:
    cdef Pool* pool = &search.query.pool
    cdef bint holds
    pool.author = NULL
    for variable in range(search.best_values.size):
        write_draft(pool, literal(variable, search.best_values[variable]))
    for entry in formula.clauses:
        if entry.selector == NONE:
            continue
        holds = False
        for index in range(entry.first, entry.first + entry.size):
            holds |= pool_holds(pool, DRAFT, formula.lits[index])
        write_draft(pool, negate(entry.selector) if holds else entry.selector)
    search.query.context.stop.ticks += search.best_values.size + (formula.clauses.size >> 1)
    search.query.offer_draft()


cdef inline void walk(LocalSearch* search, Walks* walks) noexcept nogil:
    cdef SlsState* sls = walks.sls
    cdef bint improved = False
    sls.limit = search.query.upper_bound
    sls.samples = GREEDY_SAMPLES if search.kind.chosen == GREEDY_BUDGET_WALK else SAMPLES
    while not search.gave_up and keep_going(search.query):
        if is_feasible(sls) and sls.cost < walks.best_cost:
            walks.best_cost = sls.cost
            sls.limit = min(sls.limit, sls.cost)
            search.best_values.copy_from(sls.values)
            search.query.context.stop.ticks += sls.values.size >> 6
            walks.patience = 2 * sls.flips + walks.fruitless_flips
            improved = True
        search.gave_up = not sls.step()
    if improved:
        offer_best(search, &sls.formula)


cdef cppclass LocalSearch(Search):
    void __dealloc__() noexcept nogil:
        del this.penalty_walks.sls
        del this.budget_walks.sls

    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.kind.start(WALK_KINDS, &this.random_state)

    void begin() noexcept nogil:
        begin_walks(&this.penalty_walks)
        begin_walks(&this.budget_walks)
        this.gave_up = False

    void run() noexcept nogil:
        cdef uint64_t began = this.query.context.stop.ticks
        cdef Cost upper_bound = this.query.upper_bound
        cdef Walks* walks
        this.kind.choose(WALK_KINDS)
        walks = &this.penalty_walks if this.kind.chosen == PENALTY_WALK else &this.budget_walks
        if (walks.sls != NULL and walks.sls.flips <= walks.patience) or start_walk(this, walks):
            walk(this, walks)
        else:
            drop_state(walks)
        this.kind.reward(this.query.upper_bound < upper_bound,
                         this.query.context.stop.ticks - began)

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, is_negative, literal, negate, positive, var_of)
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.local_search.sls_formula cimport SlsFormula
from ipamir_py.engine.methods.local_search.sls_state cimport is_feasible
from ipamir_py.engine.problem.pool cimport DRAFT, Pool, pool_holds, write_draft
from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex, index_of

cdef enum:
    FIRST_PATIENCE = 100000  # flips
    PATIENCE_GROWTH = 8  # a new walk loses the penalties, which take long to learn


cdef inline void drop_state(LocalSearch* search) noexcept nogil:
    del search.sls
    search.sls = NULL


cdef cppclass LocalSearch(Search):
    void __dealloc__() noexcept nogil:
        del this.sls

    void begin() noexcept nogil:
        if this.sls != NULL:
            this.sls.save_increases(this.increases)
        drop_state(this)
        this.gave_up = False
        this.fruitless_flips = FIRST_PATIENCE

    void run() noexcept nogil:
        cdef bint improved = False
        if (this.sls == NULL or this.sls.flips > this.patience) and not this.start_walk():
            drop_state(this)
            return
        while not this.gave_up and keep_going(this.query):
            if is_feasible(this.sls) and this.sls.cost < this.best_cost:
                this.best_cost = this.sls.cost
                this.best_values.copy_from(this.sls.values)
                this.query.context.stop.ticks += this.best_values.size >> 6
                this.patience = 2 * this.sls.flips + this.fruitless_flips
                improved = True
            this.gave_up = not this.sls.step()
        if improved:
            this.offer_best()

    bint start_walk() noexcept nogil:
        cdef Problem* problem = this.query.problem
        cdef Pool* pool = &this.query.pool
        cdef Stop* stop = &this.query.context.stop
        cdef OccurrenceIndex* index = index_of(problem, stop)
        if index == NULL:
            return False
        if this.sls != NULL:
            this.increases.clear()
            this.fruitless_flips *= PATIENCE_GROWTH
        drop_state(this)
        this.sls = create[SlsState]()
        stop.ticks += constraint_words(problem) + 8 * problem.variables
        if not this.sls.formula.build(index, stop):
            return False
        this.gave_up = this.sls.formula.is_hopeless
        this.sls.values.grow(problem.variables)
        if pool.last_best != NONE:
            for variable in range(problem.variables):
                this.sls.values[variable] = pool_holds(pool, pool.last_best, positive(variable))
        for lit in problem.assumptions:
            this.sls.values[var_of(lit)] = not is_negative(lit)
        this.restarts += 1
        this.best_cost = INFINITE_COST
        this.patience = this.fruitless_flips
        return this.sls.start(stop, (this.restarts << 32) + this.query.context.options.seed,
                              this.increases)

    void offer_best() noexcept nogil:
        cdef Pool* pool = &this.query.pool
        cdef SlsFormula* formula = &this.sls.formula
        cdef bint holds
        pool.author = NULL
        for variable in range(this.best_values.size):
            write_draft(pool, literal(variable, this.best_values[variable]))
        for entry in formula.clauses:
            if entry.selector == NONE:
                continue
            holds = False
            for index in range(entry.first, entry.first + entry.size):
                holds |= pool_holds(pool, DRAFT, formula.lits[index])
            write_draft(pool, negate(entry.selector) if holds else entry.selector)
        this.query.context.stop.ticks += this.best_values.size + (formula.clauses.size >> 1)
        this.query.offer_draft()

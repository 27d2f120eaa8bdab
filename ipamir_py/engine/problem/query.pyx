from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE
from ipamir_py.engine.problem.pool cimport DRAFT, pool_holds, write_draft


cdef inline void clear_answer(Query* query) noexcept nogil:
    query.infeasible = False
    query.failed.clear()
    query.lower_bound = 0
    query.premises.clear()
    query.support = 0
    query.upper_bound = INFINITE_COST
    query.objective.clear()
    query.hardened.clear()
    query.root_point.version = 0


cdef cppclass Query:
    void start(Context* context, Problem* problem) noexcept nogil:
        this.context = context
        this.problem = problem
        this.pool.start(problem)

    void __dealloc__() noexcept nogil:
        this.drop_auxiliary()

    void drop_auxiliary() noexcept nogil:
        del this.auxiliary
        this.auxiliary = NULL

    void begin() noexcept nogil:
        this.number += 1
        clear_answer(this)
        this.pool.begin_query(this.context.options.pool_size)
        if this.pool.best != NONE:
            this.upper_bound = this.pool.costs[this.pool.best]
            this.report_progress()

    void begin_like(Query* other) noexcept nogil:
        this.number = other.number
        this.hints.copy_from(other.hints)
        clear_answer(this)
        this.pool.begin_empty()

    void raise_lower_bound(Cost bound) noexcept nogil:
        if min(bound, this.upper_bound) > this.lower_bound:
            this.lower_bound = min(bound, this.upper_bound)
            this.premises.clear()
            this.premises.push(NONE)
            this.support = 0
            this.report_progress()

    void raise_lower_bound_by(Cost bound, Support* support) noexcept nogil:
        if min(bound, this.upper_bound) > this.lower_bound:
            this.lower_bound = min(bound, this.upper_bound)
            if this.support != support.number:
                this.support = support.number
                this.premises.clear()
            for index in range(this.premises.size, support.premises.size):
                this.premises.push(support.premises[index])
            this.report_progress()

    void begin_support(Support* support) noexcept nogil:
        this.supports += 1
        support.number = this.supports
        support.premises.clear()

    void spell_out_premises() noexcept nogil:
        for lit in this.premises:
            if lit == NONE:
                this.premises.copy_from(this.problem.assumptions)
                this.support = 0
                return

    void offer_draft() noexcept nogil:
        check(this.pool.draft_is_feasible(), "a draft satisfies the hard clauses")
        if this.pool.costs[<int>DRAFT] >= this.upper_bound:
            return
        for lit in this.problem.assumptions:
            if not pool_holds(&this.pool, DRAFT, lit):
                return
        if this.pool.keep_draft():
            this.upper_bound = this.pool.costs[this.pool.best]
            this.context.statistics.solutions += 1
            this.report_progress()

    void offer(Vec[Lit]& solution) noexcept nogil:
        this.pool.author = NULL
        for lit in solution:
            write_draft(&this.pool, lit)
        this.context.stop.ticks += solution.size // 2
        this.offer_draft()

    void report_progress() noexcept nogil:
        if this.progress != NULL:
            this.progress(this.progress_state, this.lower_bound, this.upper_bound)

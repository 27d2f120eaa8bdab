from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE
from ipamir_py.engine.problem.pool cimport DRAFT, pool_holds


cdef cppclass Query:
    void start(Context* context, Problem* problem) noexcept nogil:
        this.context = context
        this.problem = problem
        this.pool.start(problem)

    void begin() noexcept nogil:
        this.number += 1
        this.infeasible = False
        this.failed.clear()
        this.pool.begin_query(this.context.options.pool_size)
        this.lower_bound = 0
        this.upper_bound = INFINITE_COST
        if this.pool.best != NONE:
            this.upper_bound = this.pool.costs[this.pool.best]
            this.report_progress()

    void raise_lower_bound(Cost bound) noexcept nogil:
        if bound > this.upper_bound:
            bound = this.upper_bound
        if bound > this.lower_bound:
            this.lower_bound = bound
            this.report_progress()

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

    void report_progress() noexcept nogil:
        if this.progress != NULL:
            this.progress(this.progress_state, this.lower_bound, this.upper_bound)

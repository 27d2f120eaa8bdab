from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE
from ipamir_py.engine.problem.pool cimport DRAFT, pool_holds, write_draft
from ipamir_py.engine.proof.logger cimport (
    PROPAGATED, add_certificate, add_meaning, begin_claim, end_as_clause, end_with_sum,
    extend_certificate, is_on, put_name)
from ipamir_py.engine.proof.thresholds cimport log_meaning


cdef inline void clear_answer(Query* query) noexcept nogil:
    query.infeasible = False
    query.failed.clear()
    query.lower_bound = 0
    query.premises.clear()
    query.support = 0
    query.limits.clear()
    query.certificate = Certificate(0, False)
    query.upper_bound = INFINITE_COST
    query.objective.clear()
    query.hardened.clear()
    query.root_point.version = 0


cdef inline Certificate refute_cheaper(Query* query, Cost bound, Label guarded) noexcept nogil:
    cdef Logger* logger = &query.logger
    cdef Name cheaper = cheaper_than(query, bound)
    begin_claim(logger, PROPAGATED)
    put_name(logger, cheaper)
    end_as_clause(logger)
    add_meaning(logger, cheaper, 1)
    add_certificate(logger, guarded)
    end_with_sum(logger)
    return Certificate(extend_certificate(logger, 0, log_meaning(logger, cheaper ^ 1), 1), False)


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
        cdef Certificate certificate = Certificate(0, False)
        bound = min(bound, this.upper_bound)
        if is_on(&this.logger) and bound > this.lower_bound:
            certificate = refute_cheaper(this, bound, 0)
            bound = min(bound, this.limits.total + 1)
        this.raise_certified_bound(bound, certificate)

    void raise_certified_bound(Cost bound, Certificate certificate) noexcept nogil:
        if min(bound, this.upper_bound) > this.lower_bound:
            this.lower_bound, this.certificate = min(bound, this.upper_bound), certificate
            this.premises.clear()
            this.premises.push(NONE)
            this.support = 0
            this.report_progress()

    void raise_lower_bound_by(Cost bound, Support* support) noexcept nogil:
        if min(bound, this.upper_bound) > this.lower_bound:
            this.lower_bound, this.certificate = min(bound, this.upper_bound), support.certificate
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
        support.certificate.is_guarded = False

    Label sealed_certificate() noexcept nogil:
        if this.certificate.is_guarded:
            this.certificate = refute_cheaper(this, this.lower_bound, this.certificate.sum)
        return this.certificate.sum

    void spell_out_premises() noexcept nogil:
        this.sealed_certificate()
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

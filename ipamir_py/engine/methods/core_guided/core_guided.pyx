from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.cores.minimiser cimport SEARCH_SHARE
from ipamir_py.engine.cores.store cimport StoredCore, conditions_of, members_of
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.proof.consequences cimport split_cases
from ipamir_py.engine.proof.logger cimport (
    KEPT, Logger, add_certificate, add_constraint, begin_claim, begin_derivation, end_as_clause,
    end_at_least, end_list, end_step, extend_certificate, is_on, put_lit, put_lits, put_term)
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport SATISFIABLE, UNSATISFIABLE

cdef enum:
    MAX_FAILURES = 25  # the limit of Bjørner and Narodytska (2015)
    MINIMISING_CONFLICTS = 1000


cdef inline void log_link(CoreGuided* search, Lit member, Lit earlier, Lit output) noexcept nogil:
    """The member and the chain so far are worth as much as the output and the new chain. In a
    correction set the chain counts when it is false."""
    cdef Logger* logger = &search.objective.wrapper.logger
    cdef Lit sign = search.objective.store.cores[search.open_step].forced == 0
    cdef Lit[2] inputs = [member, earlier ^ sign]
    cdef Label label = begin_claim(logger, KEPT)
    end_list(logger)
    put_term(logger, inputs[0], 1)
    put_term(logger, inputs[1], 1)
    put_term(logger, output, -1)
    put_term(logger, search.chain ^ sign, -1)
    end_at_least(logger, 0)
    split_cases(logger, inputs, 2)
    end_step(logger)
    search.links = extend_certificate(logger, search.links, label, 1)


cdef inline void log_transformation(CoreGuided* search) noexcept nogil:
    """The links add up to the step's constraint, once the core has made the chain true."""
    cdef Reformulation* objective = search.objective
    cdef Logger* logger = &objective.wrapper.logger
    cdef StoredCore core = objective.store.cores[search.open_step]
    cdef Label chain = 0, label
    if core.forced:
        chain = begin_claim(logger, KEPT)
        put_lits(logger, conditions_of(&objective.store, search.open_step), core.condition_count)
        put_lit(logger, negate(search.chain))
        end_as_clause(logger)
        end_step(logger)
    label = begin_derivation(logger)
    add_certificate(logger, search.links)
    add_constraint(logger, chain, 1)
    end_step(logger)
    objective.replace_constraint(search.open_step, label)


cdef cppclass CoreGuided(Search):
    void __dealloc__() noexcept nogil:
        del this.objective

    void begin() noexcept nogil:
        this.is_loaded = False
        this.minimiser.begin(SEARCH_SHARE)
        this.minimiser.max_failures = MAX_FAILURES
        if this.objective != NULL and this.objective.is_bloated():
            this.restart()

    void run() noexcept nogil:
        while keep_going(this.query):
            if not this.is_loaded:
                this.load()
            elif this.members_left:
                this.transform_next()
            elif (not this.objective.reuse_cores(this.objective.residual.threshold)
                  and this.objective.residual.assume_stratum()):
                this.step()

    void step() noexcept nogil:
        outcome = this.minimiser.find_core(&this.objective.wrapper, this.failed)
        if outcome == SATISFIABLE:
            this.take_model()
        elif outcome == UNSATISFIABLE:
            this.take_core()

    void take_model() noexcept nogil:
        if not is_settled(this.query):
            paid = this.objective.residual.next_stratum()
            check(paid, "a model that pays no residual weight is optimal")
            this.objective.harden()

    void take_core() noexcept nogil:
        this.query.context.statistics.cores_found += 1
        if this.objective.wrapper.oracle.has_budgets:
            this.minimiser.minimise(&this.objective.wrapper, this.failed,
                                    this.objective.residual.weights, MINIMISING_CONFLICTS)
        this.objective.residual.split(this.failed, &this.core)
        if this.core.members.size:
            this.enter(1)
        else:
            this.objective.conclude(this.core.conditions)

    bint enter(uint32_t forced) noexcept nogil:
        this.open_step = this.objective.steps.size
        if this.objective.take_core(&this.core, forced) != this.open_step:
            return False
        this.members_left = this.core.members.size
        this.chain, this.links = NONE, 0
        return True

    void transform_next() noexcept nogil:
        cdef Lit member, output, earlier = this.chain
        this.members_left -= 1
        this.query.context.stop.ticks += 20
        member = members_of(&this.objective.store, this.open_step)[this.members_left]
        output = this.transform(member)
        if output != NONE:
            this.objective.wrapper.oracle.prefer(negate(output))
            this.objective.add_output(this.open_step, output)
        if is_on(&this.query.logger) and this.objective != NULL and earlier != NONE:
            log_link(this, member, earlier, output)
            if this.members_left == 0:
                log_transformation(this)

    void load() noexcept nogil:
        if this.objective == NULL:
            this.objective = create[Reformulation]()
            this.objective.start(this.query, this.start_afresh())
        this.is_loaded = this.objective.load()
        if this.is_loaded:
            this.objective.report_bound()
            this.objective.residual.restratify()

    void restart() noexcept nogil:
        this.query.context.statistics.oracle_rebuilds += 1
        del this.objective
        this.objective = NULL
        this.is_loaded = False
        this.members_left = 0

    Oracle* start_afresh() noexcept nogil:
        return create_oracle(this.query.context)

    Lit transform(Lit member) noexcept nogil:
        check(False, "an algorithm transforms its cores")
        return NONE

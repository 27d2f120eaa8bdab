from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.cores.minimiser cimport SEARCH_SHARE
from ipamir_py.engine.cores.store cimport members_of
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport SATISFIABLE, UNSATISFIABLE

cdef enum:
    MAX_FAILURES = 25  # the limit of Bjørner and Narodytska (2015)
    MINIMISING_CONFLICTS = 1000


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
        this.chain = NONE
        return True

    void transform_next() noexcept nogil:
        cdef Lit output
        this.members_left -= 1
        this.query.context.stop.ticks += 20
        output = this.transform(members_of(&this.objective.store,
                                           this.open_step)[this.members_left])
        if output != NONE:
            this.objective.wrapper.oracle.prefer(negate(output))
            this.objective.add_output(this.open_step, output)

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

from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.cores.store cimport members_of
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNSATISFIABLE
from ipamir_py.engine.wrapper.growth cimport has_outgrown

cdef enum:
    # The limits of Bjørner and Narodytska (2015).
    MAX_MINIMISED = 500
    MAX_FAILURES = 25
    # Ours, in place of their time-out.
    MINIMISING_CONFLICTS = 1000
    MINIMISING_SHARE = 3  # times the ticks of all other work
    MINIMISING_HEAD_START = 100000


cdef cppclass CoreGuided(Search):
    void __dealloc__() noexcept nogil:
        del this.objective

    void begin() noexcept nogil:
        this.is_loaded = False
        this.began = this.query.context.stop.ticks
        this.minimising_ticks = 0
        if this.objective != NULL and has_outgrown(&this.growth, &this.objective.wrapper):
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
        outcome = this.objective.wrapper.solve(NO_BUDGET)
        if outcome == SATISFIABLE:
            this.take_model()
        elif outcome == UNSATISFIABLE:
            this.failed.copy_from(this.objective.wrapper.oracle.core)
            this.take_core()

    void take_model() noexcept nogil:
        if not is_settled(this.query):
            paid = this.objective.residual.next_stratum()
            check(paid, "a model that pays no residual weight is optimal")
            this.objective.harden()

    void take_core() noexcept nogil:
        this.query.context.statistics.cores_found += 1
        this.minimise()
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

    void minimise() noexcept nogil:
        cdef Context* context = this.query.context
        cdef Oracle* oracle = this.objective.wrapper.oracle
        cdef uint64_t now = context.stop.ticks
        cdef uint64_t allowance = (MINIMISING_HEAD_START
                                   + MINIMISING_SHARE * (now - this.began - this.minimising_ticks))
        if (context.options.minimise and oracle.has_budgets and this.failed.size <= MAX_MINIMISED
                and this.minimising_ticks < allowance):
            this.minimiser.minimise(
                &this.objective.wrapper, this.failed, this.objective.residual.weights,
                MINIMISING_CONFLICTS, MAX_FAILURES, allowance - this.minimising_ticks)
            this.minimising_ticks += context.stop.ticks - now

    void load() noexcept nogil:
        if this.objective == NULL:
            this.objective = create[Reformulation]()
            this.objective.start(this.query, this.start_afresh())
        this.is_loaded = this.objective.load()
        if this.is_loaded:
            this.objective.report_bound()
            this.objective.residual.restratify()

    void restart() noexcept nogil:
        this.query.context.statistics.restarts += 1
        del this.objective
        this.objective = NULL
        this.growth.is_inherited = False
        this.is_loaded = False
        this.members_left = 0

    Oracle* start_afresh() noexcept nogil:
        return create_oracle(this.query.context)

    Lit transform(Lit member) noexcept nogil:
        check(False, "an algorithm transforms its cores")
        return NONE

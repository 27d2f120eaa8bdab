from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.cores.store cimport members_of
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNSATISFIABLE
from ipamir_py.engine.workspace.growth cimport has_outgrown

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
        del this.ledger

    void begin() noexcept nogil:
        this.is_loaded = False
        this.began = this.query.context.stop.ticks
        this.minimising_ticks = 0
        if this.ledger != NULL and has_outgrown(&this.growth, &this.ledger.workspace):
            this.restart()

    void run() noexcept nogil:
        while keep_going(this.query):
            if not this.is_loaded:
                this.load()
            elif this.members_left:
                this.transform_next()
            elif (not this.ledger.reuse_cores(this.ledger.residual.threshold)
                  and this.ledger.residual.assume_stratum()):
                this.step()

    void step() noexcept nogil:
        outcome = this.ledger.workspace.solve(NO_BUDGET)
        if outcome == SATISFIABLE:
            this.take_model()
        elif outcome == UNSATISFIABLE:
            this.blamed.copy_from(this.ledger.workspace.oracle.core)
            this.take_core()

    void take_model() noexcept nogil:
        if not is_settled(this.query):
            paid = this.ledger.residual.next_stratum()
            check(paid, "a model that pays no residual weight is optimal")
            this.ledger.harden()

    void take_core() noexcept nogil:
        this.query.context.statistics.cores_found += 1
        this.minimise()
        this.ledger.residual.split(this.blamed, &this.core)
        if this.core.members.size:
            this.enter(1)
        else:
            this.ledger.conclude(this.core.conditions)

    bint enter(uint32_t forced) noexcept nogil:
        this.open_step = this.ledger.steps.size
        if this.ledger.take_core(&this.core, forced) != this.open_step:
            return False
        this.members_left = this.core.members.size
        this.chain = NONE
        return True

    void transform_next() noexcept nogil:
        cdef Lit output
        this.members_left -= 1
        this.query.context.stop.ticks += 20
        output = this.transform(members_of(&this.ledger.store, this.open_step)[this.members_left])
        if output != NONE:
            this.ledger.workspace.oracle.prefer(negate(output))
            this.ledger.add_output(this.open_step, output)

    void minimise() noexcept nogil:
        cdef Context* context = this.query.context
        cdef Oracle* oracle = this.ledger.workspace.oracle
        cdef uint64_t now = context.stop.ticks
        cdef uint64_t allowance = (MINIMISING_HEAD_START
                                   + MINIMISING_SHARE * (now - this.began - this.minimising_ticks))
        if (context.options.minimise and oracle.has_budgets and this.blamed.size <= MAX_MINIMISED
                and this.minimising_ticks < allowance):
            this.minimiser.minimise(
                &this.ledger.workspace, this.blamed, this.ledger.residual.weights,
                MINIMISING_CONFLICTS, MAX_FAILURES, allowance - this.minimising_ticks)
            this.minimising_ticks += context.stop.ticks - now

    void load() noexcept nogil:
        if this.ledger == NULL:
            this.ledger = create[Ledger]()
            this.ledger.start(this.query, this.start_afresh())
        this.is_loaded = this.ledger.load()
        if this.is_loaded:
            this.ledger.report_bound()
            this.ledger.residual.restratify()

    void restart() noexcept nogil:
        this.query.context.statistics.restarts += 1
        del this.ledger
        this.ledger = NULL
        this.growth.is_inherited = False
        this.is_loaded = False
        this.members_left = 0

    Oracle* start_afresh() noexcept nogil:
        return create_oracle(this.query.context)

    Lit transform(Lit member) noexcept nogil:
        check(False, "an algorithm transforms its cores")
        return NONE

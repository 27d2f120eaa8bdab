from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport PROPAGATE_ONLY, UNSATISFIABLE, Oracle

cdef enum:
    FIRST_CREDIT = 100000
    TICKS_TO_SUSPEND = 100  # for each assumption
    LARGEST_CORE = 500
    EXHAUSTION_CONFLICTS = 5
    THOROUGH_CONFLICTS = 1000
    TICKS_TO_MINIMISE = 10  # one core by search, for each variable
    TESTS_PER_CORE = 20
    TESTS_PER_REMOVAL = 10


cdef inline bint can_afford(
    Strengthening* strengthening, Oracle* oracle, uint32_t size
) noexcept nogil:
    return (oracle.has_budgets and 2 < size < LARGEST_CORE
            and strengthening.credit > TICKS_TO_SUSPEND * <int64_t>oracle.assumption_count)


cdef cppclass Strengthening:
    void begin(Context* context) noexcept nogil:
        this.context = context
        this.credit = FIRST_CREDIT
        this.is_thorough = False
        this.searched = this.cores = this.trials = 0
        this.minimiser.free_tests = this.minimiser.reward = 0

    void earn(uint64_t ticks) noexcept nogil:
        this.credit += ticks
        this.searched += ticks

    void minimise(Ledger* ledger, Vec[Lit]& blamed) noexcept nogil:
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef uint64_t began = this.context.stop.ticks
        this.cores += blamed.size > 3
        if not this.context.options.minimise:
            return
        if this.is_thorough and 2 < blamed.size:
            this.minimiser.minimise(&ledger.workspace, blamed, ledger.residual.weights,
                                    THOROUGH_CONFLICTS, NONE, max(this.credit, 0))
            this.credit -= this.minimiser.charged
        elif can_afford(this, oracle, blamed.size):
            this.minimiser.minimise(&ledger.workspace, blamed, ledger.residual.weights,
                                    PROPAGATE_ONLY, NONE, this.credit)
            this.credit -= this.context.stop.ticks - began

    bint finds_thoroughness_pays(Ledger* ledger, Vec[Lit]& blamed) noexcept nogil:
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef uint32_t size = blamed.size
        cdef uint64_t price = (<uint64_t>TICKS_TO_MINIMISE * this.cores * oracle.model.size
                               + this.context.options.slice_ticks)
        if (this.is_thorough or size <= 2 or this.cores < this.context.options.thorough_after
                or this.searched >> this.trials <= price
                or not (this.context.options.minimise and oracle.has_budgets)):
            return False
        this.trials += 1
        this.minimiser.minimise(&ledger.workspace, blamed, ledger.residual.weights,
                                THOROUGH_CONFLICTS, NONE, this.searched // 4)
        if 10 * blamed.size > 9 * size:
            return False
        this.is_thorough = True
        this.minimiser.reward = TESTS_PER_REMOVAL
        this.minimiser.free_tests = <uint64_t>TESTS_PER_CORE * this.cores
        this.context.statistics.thorough_restarts += 1
        return True

    void exhaust(Sums* sums, uint32_t step, Core* core) noexcept nogil:
        cdef Ledger* ledger = sums.ledger
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef uint64_t began = this.context.stop.ticks
        cdef int64_t budget = THOROUGH_CONFLICTS if this.is_thorough else EXHAUSTION_CONFLICTS
        cdef Lit output
        if not (this.context.options.exhaust and can_afford(this, oracle, core.members.size)):
            return
        output = sums.extend_now(step)
        oracle.suspend()
        for condition in core.conditions:
            oracle.assume(condition)
        while output != NONE and keep_going(ledger.workspace.query):
            oracle.assume(negate(output))
            if ledger.workspace.solve(budget) != UNSATISFIABLE:
                break
            oracle.retract(negate(output))
            ledger.residual.split(oracle.core, core)
            if core.members.size == 0:
                break
            sums.take_core(core)
            output = sums.extend_now(step)
        oracle.resume()
        this.credit -= this.context.stop.ticks - began

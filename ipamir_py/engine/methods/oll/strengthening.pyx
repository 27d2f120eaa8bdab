from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport PROPAGATE_ONLY, UNSATISFIABLE, Oracle

cdef enum:
    FIRST_CREDIT = 100000
    TICKS_TO_SUSPEND = 100  # for each assumption
    LARGEST_CORE = 500
    EXHAUSTION_CONFLICTS = 5


cdef inline bint can_afford(
    Strengthening* strengthening, Oracle* oracle, uint32_t size
) noexcept nogil:
    return (oracle.has_budgets and 2 < size < LARGEST_CORE
            and strengthening.credit > TICKS_TO_SUSPEND * <int64_t>oracle.assumption_count)


cdef cppclass Strengthening:
    void begin(Context* context) noexcept nogil:
        this.context = context
        this.credit = FIRST_CREDIT

    void earn(uint64_t ticks) noexcept nogil:
        this.credit += ticks

    void minimise(Ledger* ledger, Vec[Lit]& blamed) noexcept nogil:
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef uint64_t began = this.context.stop.ticks
        # By propagation only: searching for each smaller core costs more than it saves.
        if this.context.options.minimise and can_afford(this, oracle, blamed.size):
            this.minimiser.minimise(&ledger.workspace, blamed, ledger.residual.weights,
                                    PROPAGATE_ONLY, NONE, this.credit)
            this.credit -= this.context.stop.ticks - began

    void exhaust(Sums* sums, uint32_t step, Core* core) noexcept nogil:
        cdef Ledger* ledger = sums.ledger
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef uint64_t began = this.context.stop.ticks
        cdef Lit output
        if not (this.context.options.exhaust and can_afford(this, oracle, core.members.size)):
            return
        output = sums.extend_now(step)
        oracle.suspend()
        for condition in core.conditions:
            oracle.assume(condition)
        while output != NONE and keep_going(ledger.workspace.query):
            oracle.assume(negate(output))
            if ledger.workspace.solve(EXHAUSTION_CONFLICTS) != UNSATISFIABLE:
                break
            oracle.retract(negate(output))
            ledger.residual.split(oracle.core, core)
            if core.members.size == 0:
                break
            sums.take_core(core)
            output = sums.extend_now(step)
        oracle.resume()
        this.credit -= this.context.stop.ticks - began

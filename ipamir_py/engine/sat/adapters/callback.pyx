from ipamir_py.engine.base.context cimport has_failed
from ipamir_py.engine.base.literals cimport var_of
from ipamir_py.engine.base.oracle_hook cimport OracleHook
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.sat.adapters.external cimport (
    SAYS_SATISFIABLE, SAYS_UNKNOWN, SAYS_UNSATISFIABLE, from_dimacs)
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, record_in_model

cdef enum:
    CONFLICTS_PER_CALL = 1000
    ONLY_ADD = 0  # as a number of conflicts


cdef cppclass CallbackOracle(External):
    void start(Context* context) noexcept nogil:
        cdef Vec[uint8_t]* in_use = &context.oracle_hook.in_use
        cdef uint32_t free = 0
        this.context = context
        this.has_budgets = context.oracle_hook.has_budgets
        while free < in_use.size and in_use.data[free]:
            free += 1
        in_use.grow(free + 1)
        in_use.data[free] = True
        this.instance = free + 1

    void __dealloc__() noexcept nogil:
        # The user is not told: that may be Python, in the middle of collecting the callback.
        if this.instance:
            this.context.oracle_hook.in_use[this.instance - 1] = False

    void send_clauses() noexcept nogil:
        cdef int64_t conflicts = ONLY_ADD
        this.asked.clear()
        if this.call(&conflicts) != SAYS_UNKNOWN:
            this.fail("failed")

    int ask(int64_t conflict_budget) noexcept nogil:
        cdef int64_t allowed, conflicts
        cdef int answer
        while True:
            allowed = CONFLICTS_PER_CALL if this.has_budgets else NO_BUDGET
            if conflict_budget != NO_BUDGET and this.has_budgets:
                allowed = min(allowed, conflict_budget)
                conflict_budget -= allowed
            conflicts = allowed
            answer = this.call(&conflicts)
            this.charge(max(conflicts, allowed if answer == SAYS_UNKNOWN else 0, 0))
            if answer == SAYS_UNKNOWN and not this.has_budgets:
                this.fail("gave up")
            elif answer == SAYS_SATISFIABLE:
                this.read_model()
            elif answer == SAYS_UNSATISFIABLE:
                this.read_core()
            elif answer == SAYS_UNKNOWN and conflict_budget != 0:
                if not should_yield(&this.context.stop):
                    continue
            return answer

    int call(int64_t* conflicts) noexcept nogil:
        cdef OracleHook* hook = &this.context.oracle_hook
        cdef size_t length = this.model.size
        cdef int answer = -1
        this.answer.grow(length)
        if not has_failed(this.context):
            answer = hook.function(
                hook.state, this.instance - 1, not this.is_known, this.unsent.data,
                this.unsent.size, this.asked.data, this.asked.size, conflicts, this.answer.data,
                &length)
        if answer < 0:
            this.context.stop.poll()
        this.is_known = True
        this.unsent.clear()
        this.answer.truncate(min(length, <size_t>this.answer.size))
        return answer

    void read_model() noexcept nogil:
        for number in this.answer:
            if number == 0 or var_of(from_dimacs(number)) >= this.model.size:
                this.fail("gave a model with an unknown literal")
                return
            record_in_model(this, from_dimacs(number))

    void read_core() noexcept nogil:
        this.failed.grow(this.assumed.size)
        for number in this.answer:
            lit = from_dimacs(number)
            if number == 0 or lit >= this.assumed.size or not this.assumed[lit]:
                this.fail("blamed a literal that was not assumed")
            elif not this.failed[lit]:
                this.failed[lit] = True
                this.core.push(lit)
        for lit in this.core:
            this.failed[lit] = False

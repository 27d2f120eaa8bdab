from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.base.tune cimport tune
from ipamir_py.engine.cores.cliques cimport take_cliques
from ipamir_py.engine.cores.tables cimport Tables
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport (
    NO_BUDGET,
    PROPAGATE_ONLY,
    SATISFIABLE,
    UNSATISFIABLE,
    Oracle,
)


cdef cppclass Oll(Search):
    void __dealloc__() noexcept nogil:
        del this.state

    void begin() noexcept nogil:
        this.is_loaded = False
        this.effort = 0
        this.minimising_ticks = 0
        this.load_ticks = 0
        if this.state != NULL:
            this.state.is_inherited = True
            if this.state.ledger.is_bloated():
                this.start_afresh()

    void run() noexcept nogil:
        cdef Context* context = this.query.context
        cdef Stop* stop = &context.stop
        cdef uint64_t slice_end = stop.slice_end
        cdef uint64_t began, patience
        while keep_going(this.query):
            patience = context.options.patience + this.fresh_effort * tune("PAT", 400) // 100
            if this.state == NULL or (this.state.is_inherited and this.effort >= patience):
                this.start_afresh()
            began = stop.ticks
            if this.state.is_inherited:
                stop.slice_end = min(slice_end, began + patience - this.effort)
            if this.is_loaded:
                this.step()
            else:
                this.load()
                this.load_ticks += stop.ticks - began
            stop.slice_end = slice_end
            this.effort += stop.ticks - began
            if not this.state.is_inherited:
                this.fresh_effort = this.effort

    void start_afresh() noexcept nogil:
        this.query.context.statistics.restarts += this.state != NULL
        del this.state
        this.state = NULL  # in case the next line throws
        this.state = create[Reformulation]()
        this.state.ledger.start(this.query, create_oracle(this.query.context))
        this.state.sums.start(&this.state.ledger)
        this.is_loaded = False
        this.effort = 0
        this.minimising_ticks = 0
        this.load_ticks = 0

    void load() noexcept nogil:
        cdef Ledger* ledger = &this.state.ledger
        cdef Tables tables
        this.is_loaded = ledger.load()
        if not this.is_loaded:
            return
        this.is_stratified = this.is_flat
        this.variety.steer(&ledger.workspace, ledger.store.lits)
        this.query.raise_lower_bound(ledger.lower_bound)
        if not this.state.is_inherited:
            tables.take_all(&this.state.sums)
            take_cliques(ledger)
        if not this.state.is_inherited and not this.is_flat:
            ledger.residual.restratify()
            this.is_stratified = True

    void step() noexcept nogil:
        cdef Ledger* ledger = &this.state.ledger
        cdef uint64_t conflicts = this.query.context.statistics.conflicts
        ledger.reuse_cores(ledger.residual.threshold)
        if is_settled(this.query):
            return
        ledger.residual.assume_stratum()
        outcome = ledger.workspace.solve(NO_BUDGET)
        if outcome == SATISFIABLE:
            this.take_model()
        elif outcome == UNSATISFIABLE:
            this.take_core(this.query.context.statistics.conflicts > conflicts)

    void take_core(bint needed_search) noexcept nogil:
        cdef Ledger* ledger = &this.state.ledger
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef Context* context = oracle.context
        cdef uint64_t began = context.stop.ticks
        cdef uint64_t allowance = (this.effort - this.load_ticks - this.minimising_ticks) * tune("MSHARE", 30) // 10 + 100000
        if not this.is_stratified and tune("RESTRAT", 1):
            this.is_stratified = True
            ledger.residual.restratify()
            if ledger.residual.threshold > 1:
                return
        context.statistics.cores_found += 1
        this.blamed.copy_from(oracle.core)
        if (context.options.minimise and this.blamed.size > tune("MINSIZE", 2)
                and this.blamed.size < 500
                and this.minimising_ticks + 100 * oracle.assumption_count < allowance):
            this.minimiser.minimise(
                &ledger.workspace, this.blamed, ledger.residual.weights,
                tune("MB1", 0) if needed_search else tune("MB0", 0), NONE,
                allowance - this.minimising_ticks)
            this.minimising_ticks += context.stop.ticks - began
        ledger.residual.split(this.blamed, &this.core)
        if this.core.members.size == 0:
            ledger.workspace.conclude(this.core.conditions)
            return
        step = this.record_core()
        if (context.options.exhaust and tune("EXH", 0) and needed_search and this.core.members.size > 2
                and this.minimising_ticks + 100 * oracle.assumption_count < allowance):
            began = context.stop.ticks
            this.exhaust(step)
            this.minimising_ticks += context.stop.ticks - began

    uint32_t record_core() noexcept nogil:
        cdef Ledger* ledger = &this.state.ledger
        cdef uint32_t known = ledger.steps.size
        cdef uint32_t step = ledger.take_core(&this.core, 1)
        if step == known:
            this.state.sums.note_new_step(step)
            if this.blamed.size < tune("ADD", 100):
                for index in range(this.blamed.size):
                    this.blamed[index] = negate(this.blamed[index])
                ledger.workspace.oracle.add_clause(this.blamed.data, this.blamed.size)
        return step

    void exhaust(uint32_t step) noexcept nogil:
        # The members of a core may force more than one of them, whatever the other literals do.
        cdef Ledger* ledger = &this.state.ledger
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef Lit output = this.state.sums.extend_now(step)
        oracle.suspend()
        for condition in this.core.conditions:
            oracle.assume(condition)
        while output != NONE and keep_going(this.query):
            oracle.assume(negate(output))
            if ledger.workspace.solve(tune("EXH", 0)) != UNSATISFIABLE:
                break
            oracle.retract(negate(output))
            this.blamed.copy_from(oracle.core)
            ledger.residual.split(this.blamed, &this.core)
            if this.core.members.size == 0:
                break
            this.record_core()
            output = this.state.sums.extend_now(step)
        oracle.resume()

    void take_model() noexcept nogil:
        cdef Ledger* ledger = &this.state.ledger
        if is_settled(this.query):
            return
        if not this.state.sums.extend():
            paid = ledger.residual.next_stratum()
            check(paid, "a model that pays no residual weight is optimal")
        if ledger.harden() and not this.state.is_inherited and tune("HCLIQ", 1):
            take_cliques(ledger)

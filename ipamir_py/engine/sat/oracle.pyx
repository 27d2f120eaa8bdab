from ipamir_py.engine.base.containers cimport check, limit_reached
from ipamir_py.engine.base.literals cimport MAX_VARIABLES, SCAN_SHARE
from ipamir_py.engine.base.stop cimport is_stopped_after_many, long_step
from ipamir_py.engine.encodings.row cimport encode_row


cdef inline void exchange_assumptions(Oracle* oracle) noexcept nogil:
    cdef Suspended* other = &oracle.suspended
    other.assumed.grow(oracle.assumed.size)
    other.listed.grow(oracle.assumed.size)
    oracle.assumed.swap(other.assumed)
    oracle.assumptions.swap(other.assumptions)
    oracle.listed.swap(other.listed)
    oracle.assumption_count, other.assumption_count = (
        other.assumption_count, oracle.assumption_count)
    oracle.assumptions_replaced(other.assumptions)


cdef inline bint are_all_assumed(Oracle* oracle, Vec[Lit]& lits) noexcept nogil:
    for lit in lits:
        if not oracle.assumed[lit]:
            return False
    return True


cdef cppclass Oracle(ClauseSink):
    void start(Context* context) noexcept nogil:
        this.context = context

    Var new_variable() noexcept nogil:
        if this.model.size == MAX_VARIABLES:
            limit_reached("over the limit of 2^30 variables, with those of the encodings")
        for _ in range(2):
            this.assumed.push(0)
            this.listed.push(False)
        this.model.push(False)
        return this.model.size - 1

    void assume(Lit lit) noexcept nogil:
        this.assumed[lit] += 1
        check(this.assumed[lit] > 0, "an assumption has few owners")
        if this.assumed[lit] > 1:
            return
        if not this.listed[lit]:
            this.listed[lit] = True
            this.assumptions.push(lit)
        this.assumption_count += 1
        this.assumption_changed(lit)

    void retract(Lit lit) noexcept nogil:
        check(this.assumed[lit] > 0, "only an assumption is retracted")
        this.assumed[lit] -= 1
        if this.assumed[lit] == 0:
            this.assumption_count -= 1
            this.assumption_changed(lit)

    void suspend() noexcept nogil:
        check(this.suspended.assumptions.size == 0, "suspensions do not nest")
        this.prune_assumptions()
        this.context.stop.ticks += this.assumptions.size
        exchange_assumptions(this)

    void resume() noexcept nogil:
        exchange_assumptions(this)
        if this.suspended.assumptions.size > this.assumed.size // SCAN_SHARE:
            this.suspended.assumed.fill(0)
            this.suspended.listed.fill(False)
        else:
            for lit in this.suspended.assumptions:
                this.suspended.assumed[lit] = this.suspended.listed[lit] = 0
        this.suspended.assumptions.clear()
        this.suspended.assumption_count = 0

    void prune_assumptions() noexcept nogil:
        cdef uint32_t kept = 0
        if this.assumptions.size == this.assumption_count:
            return
        for lit in this.assumptions:
            if this.assumed[lit]:
                this.assumptions[kept] = lit
                kept += 1
            else:
                this.listed[lit] = False
        this.assumptions.truncate(kept)

    Outcome solve(int64_t conflict_budget) noexcept nogil:
        if conflict_budget != PROPAGATE_ONLY:
            this.context.statistics.sat_calls += 1
        this.context.stop.ticks += 10
        this.core.clear()
        if this.withheld.size and are_all_assumed(this, this.withheld):
            this.core.swap(this.withheld)
            return UNSATISFIABLE
        this.withheld.clear()
        outcome = this.search(conflict_budget)
        check(outcome != UNSATISFIABLE or are_all_assumed(this, this.core),
              "a core consists of assumptions")
        if outcome == UNSATISFIABLE and this.core.size > long_step(&this.context.stop):
            this.core.sort()  # so that its readers pass through memory in order
            if is_stopped_after_many(&this.context.stop, this.core.size):
                this.core.swap(this.withheld)
                return UNDECIDED
        return outcome

    bint prepare_probing() noexcept nogil:
        return this.solve(PROPAGATE_ONLY) == UNDECIDED and not this.context.stop.stopped

    void add_row(Row row) noexcept nogil:
        encode_row(row, this)

    void set_aside(Var variable) noexcept nogil:
        pass

    void add_lemma(const Lit* lits, uint32_t size, uint32_t glue) noexcept nogil:
        pass

    bint welcomes_lemmas() noexcept nogil:
        return True

    void set_phase(Lit lit) noexcept nogil:
        pass

    void guide(Lit lit) noexcept nogil:
        pass

    void suggest(Vec[Lit]& decisions) noexcept nogil:
        pass

    void prefer(Lit lit) noexcept nogil:
        this.set_phase(lit)

    void prefer_neither(Var variable) noexcept nogil:
        pass

    int8_t implied(Lit lit) noexcept nogil:
        return 0

    bint probe(Lit lit, Vec[Lit]& consequences) noexcept nogil:
        consequences.clear()
        return True

    void split_cases(Vec[Lit]& clause, Vec[Lit]& implications) noexcept nogil:
        pass

    Outcome search(int64_t conflict_budget) noexcept nogil:
        check(False, "an oracle searches")
        return UNDECIDED

    void assumptions_replaced(Vec[Lit]& former) noexcept nogil:
        pass

    void assumption_changed(Lit lit) noexcept nogil:
        pass

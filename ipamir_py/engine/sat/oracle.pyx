from ipamir_py.engine.base.containers cimport check, out_of_memory
from ipamir_py.engine.base.literals cimport MAX_VARIABLES


cdef cppclass Oracle(ClauseSink):
    void start(Context* context) noexcept nogil:
        this.context = context

    Var new_variable() noexcept nogil:
        if this.model.size == MAX_VARIABLES:
            out_of_memory()
        for _ in range(2):
            this.claims.push(0)
            this.listed.push(False)
        this.model.push(False)
        return this.model.size - 1

    void assume(Lit lit) noexcept nogil:
        this.claims[lit] += 1
        if this.claims[lit] > 1:
            return
        if not this.listed[lit]:
            this.listed[lit] = True
            this.claimed.push(lit)
        this.assumption_count += 1
        this.assumption_changed(lit)

    void retract(Lit lit) noexcept nogil:
        check(this.claims[lit] > 0, "only an assumption is retracted")
        this.claims[lit] -= 1
        if this.claims[lit] == 0:
            this.assumption_count -= 1
            this.assumption_changed(lit)

    void suspend() noexcept nogil:
        check(this.suspended.size == 0, "suspensions do not nest")
        for lit in this.claimed:
            while this.claims[lit]:
                this.suspended.push(lit)
                this.retract(lit)
        this.context.stop.ticks += this.claimed.size
        this.prune_claimed()

    void resume() noexcept nogil:
        for lit in this.claimed:
            while this.claims[lit]:
                this.retract(lit)
        this.prune_claimed()
        for lit in this.suspended:
            this.assume(lit)
        this.suspended.clear()

    void prune_claimed() noexcept nogil:
        cdef uint32_t kept = 0
        for lit in this.claimed:
            if this.claims[lit]:
                this.claimed[kept] = lit
                kept += 1
            else:
                this.listed[lit] = False
        this.claimed.truncate(kept)

    Outcome solve(int64_t conflict_budget) noexcept nogil:
        if conflict_budget != PROPAGATE_ONLY:
            this.context.statistics.sat_calls += 1
        this.context.stop.ticks += 10
        this.core.clear()
        return this.search(conflict_budget)

    void add_lemma(const Lit* lits, uint32_t size, uint32_t glue) noexcept nogil:
        pass

    void set_phase(Lit lit) noexcept nogil:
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

    void assumption_changed(Lit lit) noexcept nogil:
        pass

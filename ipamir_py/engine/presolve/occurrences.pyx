from libc.stdint cimport INT64_MAX

from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.proof.consequences cimport log_clause


cdef inline void touch(Occurrences* formula, Var variable) noexcept nogil:
    if not formula.is_touched[variable]:
        formula.is_touched[variable] = True
        formula.touched.push(variable)


cdef inline void store(Occurrences* formula, Vec[Lit]& lits, uint32_t source) noexcept nogil:
    cdef ClauseRef ref = formula.arena.size
    cdef uint32_t signature = 0
    formula.arena.grow(<size_t>ref + HEADER_WORDS)
    formula.arena.extend(lits.data, lits.size)
    for lit in lits:
        signature |= 1u << (var_of(lit) & 31)
        formula.lists[lit].push(ref)
        formula.counts[lit] += 1
        touch(formula, var_of(lit))
    clause_at(formula, ref)[0] = Clause(lits.size, signature, source, False)
    formula.words += lits.size + 1
    formula.fresh.push(ref)


cdef cppclass Occurrences:
    void start(Context* context, Logger logger, uint32_t variables) noexcept nogil:
        this.context, this.logger = context, logger
        this.lists.grow(2 * <size_t>variables)
        this.counts.grow(this.lists.size)
        this.values.grow(this.lists.size)
        this.may_be_pure.grow(this.lists.size)
        this.is_frozen.grow(variables)
        this.is_touched.grow(variables)
        this.words = this.propagated = 0
        this.inconsistent = False
        this.copying_budget = INT64_MAX

    void add(const Lit* lits, uint32_t size, uint32_t source) noexcept nogil:
        this.scratch.clear()
        this.context.stop.ticks += 2 + 2 * size
        for index in range(size):
            if this.values[lits[index]] > 0:
                return
            if this.values[lits[index]] == 0:
                this.scratch.push(lits[index])
        if this.scratch.size == 0:
            this.inconsistent = True
        elif this.scratch.size == 1:
            this.facts.push(this.scratch[0])
            this.values[this.scratch[0]], this.values[negate(this.scratch[0])] = 1, -1
        else:
            store(this, this.scratch, source if this.scratch.size == size else NONE)

    void remove(ClauseRef ref) noexcept nogil:
        cdef Clause* clause = clause_at(this, ref)
        clause.is_removed = True
        this.words -= clause.size + 1
        this.context.stop.ticks += clause.size
        for index in range(clause.size):
            this.counts[literals_of(clause)[index]] -= 1
            touch(this, var_of(literals_of(clause)[index]))

    void strengthen(ClauseRef ref, Lit needless) noexcept nogil:
        cdef Clause* clause = clause_at(this, ref)
        cdef Lit* lits = literals_of(clause)
        this.remove(ref)
        for index in range(clause.size):
            if lits[index] == needless:
                lits[index] = lits[clause.size - 1]
        if this.values[needless] == 0:
            log_clause(&this.logger, lits, clause.size - 1)
        this.add(lits, clause.size - 1, NONE)

    void depart(Lit lit, bint is_pure) noexcept nogil:
        cdef uint32_t first = this.departed_clauses.size
        for sign in range(2):
            for ref in this.clauses_with(lit ^ sign)[0]:
                this.departed_clauses.push(ref)
                this.remove(ref)
        this.departures.push(Departure(lit, is_pure, first, this.departed_clauses.size))

    void propagate() noexcept nogil:
        while this.propagated < this.facts.size and can_go_on(this):
            fact = this.facts[this.propagated]
            this.propagated += 1
            for ref in this.clauses_with(fact)[0]:
                this.remove(ref)
            for ref in this.clauses_with(negate(fact))[0]:
                this.copying_budget -= clause_at(this, ref).size
                this.strengthen(ref, negate(fact))

    Vec[ClauseRef]* clauses_with(Lit lit) noexcept nogil:
        cdef Vec[ClauseRef]* refs = &this.lists[lit]
        cdef uint32_t kept = 0
        if refs.size != this.counts[lit]:
            this.context.stop.ticks += refs.size
            for ref in refs[0]:
                if not clause_at(this, ref).is_removed:
                    refs[0][kept] = ref
                    kept += 1
            refs.truncate(kept)
        return refs

    void list_clauses(Vec[ClauseRef]& refs) noexcept nogil:
        cdef ClauseRef ref = 0
        while ref < this.arena.size:
            if not clause_at(this, ref).is_removed:
                refs.push(ref)
            ref += HEADER_WORDS + clause_at(this, ref).size

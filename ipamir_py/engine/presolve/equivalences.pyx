from ipamir_py.engine.base.literals cimport NONE, Lit, Var, negate, positive
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.presolve.congruence cimport Congruence
from ipamir_py.engine.presolve.occurrences cimport (
    Clause, ClauseRef, can_go_on, clause_at, literals_of)
from ipamir_py.engine.proof.consequences cimport log_clause


cdef struct Visit:
    Lit lit
    uint32_t next  # among the clauses of its negation
    uint32_t lowest  # the earliest discovery that it reaches


cdef inline void close_cycle(
    Equivalences* state, Lit root, Vec[Lit]& open_lits, Vec[uint32_t]& discovered
) noexcept nogil:
    cdef bint was_contradictory = state.classes.is_contradictory
    while discovered[root] != NONE:
        state.classes.merge(root, open_lits.last())
        discovered[open_lits.pop()] = NONE
    if state.classes.is_contradictory and not was_contradictory:
        log_clause(&state.formula.logger, &root, 1)


cdef inline void merge_cycles(Equivalences* state) noexcept nogil:
    """The strongly connected components of the implications, as Tarjan finds them."""
    cdef Occurrences* formula = state.formula
    cdef Vec[uint32_t] discovered  # by literal: 0 before, NONE once its component is known
    cdef Vec[Lit] open_lits
    cdef Vec[Visit] path
    cdef uint32_t clock = 0
    cdef Lit implied
    discovered.grow(formula.counts.size)
    for start in range(discovered.size):
        if user_stopped(&formula.context.stop):
            return
        implied = start if discovered[start] == 0 else NONE
        while implied != NONE or path.size:
            if implied != NONE:
                clock += 1
                discovered[implied] = clock
                open_lits.push(implied)
                path.push(Visit(implied, 0, clock))
                formula.context.stop.ticks += 1 + formula.clauses_with(negate(implied)).size
            implied = next_undiscovered(formula, &path.last(), discovered)
            if implied == NONE:
                visit = path.pop()
                if visit.lowest == discovered[visit.lit]:
                    close_cycle(state, visit.lit, open_lits, discovered)
                else:
                    path.last().lowest = min(path.last().lowest, visit.lowest)


cdef inline Lit next_undiscovered(
    Occurrences* formula, Visit* visit, Vec[uint32_t]& discovered
) noexcept nogil:
    cdef Vec[ClauseRef]* refs = &formula.lists[negate(visit.lit)]
    while visit.next < refs.size:
        clause = clause_at(formula, refs[0][visit.next])
        visit.next += 1
        if clause.size == 2:
            implied = literals_of(clause)[0] ^ literals_of(clause)[1] ^ negate(visit.lit)
            if discovered[implied] == 0:
                return implied
            visit.lowest = min(visit.lowest, discovered[implied])
    return NONE


cdef inline void rewrite(Equivalences* state, ClauseRef ref, Vec[Lit]& lits) noexcept nogil:
    cdef Clause* clause = clause_at(state.formula, ref)
    cdef bint is_tautology = False
    lits.clear()
    for index in range(clause.size):
        lit = state.classes.find(literals_of(clause)[index])
        is_tautology |= state.marks[negate(lit)]
        if not state.marks[lit]:
            state.marks[lit] = True
            lits.push(lit)
    for lit in lits:
        state.marks[lit] = False
    state.formula.remove(ref)
    if not is_tautology:
        if lits.size < clause.size:  # otherwise it propagates no more than the old one
            log_clause(&state.formula.logger, lits.data, lits.size)
        state.formula.add(lits.data, lits.size, NONE)


cdef inline void substitute(Equivalences* state, Var variable) noexcept nogil:
    cdef Vec[Lit] lits
    cdef Lit[2] link
    for sign in range(2):
        for ref in state.formula.clauses_with(positive(variable) ^ sign)[0]:
            rewrite(state, ref, lits)
    for sign in range(2):
        link[0] = positive(variable) ^ sign
        link[1] = negate(state.classes.find(link[0]))
        state.formula.add(link, 2, NONE)


cdef cppclass Equivalences:
    void start(Occurrences* formula) noexcept nogil:
        this.formula = formula
        this.marks.grow(formula.counts.size)

    uint32_t run(uint64_t deadline) noexcept nogil:
        cdef Congruence congruence
        if not can_go_on(this.formula):
            return 0
        this.classes.start(this.formula.is_frozen.size)
        merge_cycles(this)
        congruence.run(this.formula, &this.classes, deadline)
        this.formula.inconsistent |= this.classes.is_contradictory
        this.classes.prefer_as_roots(this.formula.is_frozen)  # since the others can then go
        for variable in this.classes.merged:
            substitute(this, variable)
        this.formula.propagate()
        return this.classes.merged.size

from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.presolve.occurrences cimport (
    Clause, can_go_on, clause_at, literals_of, partner_in)
from ipamir_py.engine.proof.consequences cimport log_clause

cdef enum:
    MOST_PAIRS = 10000  # of clauses to resolve, for one variable
    INPUT = 1  # marks
    USED_INPUT = 2


cdef inline bint has_only_inputs(Elimination* state, Clause* clause, Lit output) noexcept nogil:
    for index in range(clause.size):
        lit = literals_of(clause)[index]
        if lit != output and not state.marks[negate(lit)]:
            return False
    return True


cdef inline void set_marks(Elimination* state, Clause* clause, uint8_t mark) noexcept nogil:
    for index in range(clause.size):
        state.marks[literals_of(clause)[index]] = mark


cdef inline uint64_t words_with(Occurrences* formula, Lit lit) noexcept nogil:
    cdef uint64_t words = 0
    for ref in formula.clauses_with(lit)[0]:
        words += 1 + clause_at(formula, ref).size
    return words


cdef inline bint resolve(
    Elimination* state, Clause* marked, Clause* other, Var pivot
) noexcept nogil:
    """False if there is no room for the resolvent."""
    cdef uint32_t first = state.resolvents.size
    for index in range(other.size):
        lit = literals_of(other)[index]
        if var_of(lit) == pivot or state.marks[lit]:
            continue
        if state.marks[negate(lit)]:
            state.resolvents.truncate(first)
            return True
        state.resolvents.push(lit)
    for index in range(marked.size):
        if var_of(literals_of(marked)[index]) != pivot:
            state.resolvents.push(literals_of(marked)[index])
    if state.room == 0 or state.resolvents.size >= state.most_words:
        return False
    state.room -= 1
    state.resolvents.push(NONE)
    return True


cdef inline void replace_by_resolvents(Elimination* state, Var variable) noexcept nogil:
    cdef Occurrences* formula = state.formula
    cdef uint32_t first = 0
    formula.depart(positive(variable), False)
    for index in range(state.resolvents.size):
        if state.resolvents[index] == NONE:
            log_clause(&formula.logger, state.resolvents.data + first, index - first)
            formula.add(state.resolvents.data + first, index - first, NONE)
            first = index + 1


cdef inline Lit pure_literal(Occurrences* formula, Var variable) noexcept nogil:
    """NONE if it has none."""
    for sign in range(2):
        lit = positive(variable) ^ sign
        if formula.may_be_pure[lit] and formula.counts[negate(lit)] == 0:
            return lit
    return NONE


cdef inline void rank_touched(Elimination* state, Vec[Ranked]& order) noexcept nogil:
    cdef Occurrences* formula = state.formula
    order.clear()
    for variable in formula.touched:
        formula.is_touched[variable] = False
        if not formula.is_frozen[variable] or pure_literal(formula, variable) != NONE:
            pairs = (<uint64_t>formula.counts[positive(variable)]
                     * formula.counts[negate(positive(variable))])
            order.push(ranked(pairs, variable))
    formula.context.stop.ticks += 4 * formula.touched.size
    formula.touched.clear()
    order.sort()


cdef cppclass Elimination:
    void start(Occurrences* formula, bint adds_resolvents) noexcept nogil:
        this.formula, this.adds_resolvents = formula, adds_resolvents
        this.subsumption.start(formula)
        this.marks.grow(formula.counts.size)

    void run(uint64_t deadline) noexcept nogil:
        cdef Stop* stop = &this.formula.context.stop
        cdef Vec[Ranked] order
        this.subsumption.run(stop.ticks // 2 + deadline // 2)
        while this.formula.touched.size:
            rank_touched(this, order)
            for index in range(order.size):
                if not can_go_on(this.formula) or stop.ticks >= deadline or user_stopped(stop):
                    return
                this.try_to_eliminate(order[index].item)
                this.subsumption.run(deadline)

    bint find_gate(Lit output) noexcept nogil:
        # Sorts its clauses into the four lists. With no gate, the first two are empty.
        cdef Occurrences* formula = this.formula
        cdef Clause* clause
        this.base.clear()
        this.implications.clear()
        this.with_output.clear()
        this.with_negation.clear()
        for ref in formula.clauses_with(negate(output))[0]:
            partner = partner_in(clause_at(formula, ref), negate(output))
            if partner != NONE:
                this.marks[partner] = INPUT
        for ref in formula.clauses_with(output)[0]:
            clause = clause_at(formula, ref)
            if this.base.size or not has_only_inputs(this, clause, output):
                this.with_output.push(ref)
                continue
            this.base.push(ref)
            for index in range(clause.size):
                if literals_of(clause)[index] != output:
                    this.marks[negate(literals_of(clause)[index])] = USED_INPUT
        for ref in formula.lists[negate(output)]:
            partner = partner_in(clause_at(formula, ref), negate(output))
            if partner != NONE and this.marks[partner] == USED_INPUT:
                this.implications.push(ref)
            else:
                this.with_negation.push(ref)
            if partner != NONE:
                this.marks[partner] = 0
        return this.base.size > 0

    bint resolve_all(Vec[ClauseRef]& firsts, Vec[ClauseRef]& seconds, Var pivot) noexcept nogil:
        cdef Occurrences* formula = this.formula
        cdef bint fits = <uint64_t>firsts.size * seconds.size <= MOST_PAIRS
        for index in range(firsts.size if fits else 0):
            first = clause_at(formula, firsts[index])
            set_marks(this, first, True)
            for ref in seconds:
                second = clause_at(formula, ref)
                formula.context.stop.ticks += 1 + (first.size + second.size) // 4
                fits = resolve(this, first, second, pivot)
                if not fits:
                    break
            set_marks(this, first, False)
            if not fits:
                break
        return fits

    void try_to_eliminate(Var variable) noexcept nogil:
        cdef Occurrences* formula = this.formula
        cdef Lit lit = positive(variable)
        cdef uint32_t clauses = formula.counts[lit] + formula.counts[negate(lit)]
        cdef bint fits
        if clauses == 0:  # it may be a fact by now, or eliminated
            return
        if pure_literal(formula, variable) != NONE:
            formula.depart(pure_literal(formula, variable), True)
            return
        if clauses > MOST_PAIRS or formula.is_frozen[variable]:
            return
        formula.context.stop.ticks += 4 + 2 * clauses
        this.room = clauses * this.adds_resolvents
        this.most_words = words_with(formula, lit) + words_with(formula, negate(lit))
        this.resolvents.clear()
        if this.find_gate(lit) or this.find_gate(negate(lit)):
            fits = (this.resolve_all(this.base, this.with_negation, variable)
                    and this.resolve_all(this.implications, this.with_output, variable))
        else:
            fits = this.resolve_all(this.with_output, this.with_negation, variable)
        if fits:
            replace_by_resolvents(this, variable)

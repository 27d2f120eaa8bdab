from libc.stdint cimport UINT64_MAX

from ipamir_py.engine.base.constraints cimport ClauseView, Row, Term, row_of, term_of, total_weight
from ipamir_py.engine.base.literals cimport NONE, Cost, negate, var_of
from ipamir_py.engine.base.stop cimport is_stopped_after

cdef enum:
    ASSUMED = 1
    IN_CLAUSE = 2
    FOLDED = 4


cdef inline bint simplify(ClauseView clause, Vec[uint8_t]& flags, Vec[Lit]& lits) noexcept nogil:
    """False if the clause holds whatever the walk does."""
    cdef bint needed = True
    lits.clear()
    for lit in clause:
        if flags[lit] & ASSUMED or flags[negate(lit)] & IN_CLAUSE:
            needed = False
        elif not (flags[lit] & IN_CLAUSE or flags[negate(lit)] & ASSUMED):
            flags[lit] |= IN_CLAUSE
            lits.push(lit)
    for lit in lits:
        flags[lit] &= ~IN_CLAUSE
    return needed


cdef inline Lit take_selector(Problem* problem, Vec[uint8_t]& uses, Vec[Lit]& lits) noexcept nogil:
    if lits.size < 2:
        return NONE
    for index in range(lits.size):
        lit = lits[index]
        if uses[var_of(lit)] == 1 and problem.weights[lit] and not problem.weights[negate(lit)]:
            lits[index] = lits.last()
            lits.pop()
            return lit
    return NONE


cdef inline void add_row(SlsFormula* formula, Row row, Vec[uint8_t]& flags) noexcept nogil:
    cdef Vec[Term] terms
    cdef Cost bound = row.bound
    cdef Cost excess
    for term in row:
        if flags[term.lit] & ASSUMED:
            bound -= term.weight
        elif not flags[negate(term.lit)] & ASSUMED:
            terms.push(term)
    excess = total_weight(row_of(terms, 0, NONE)) - bound
    if excess <= 0 or (row.relax_lit != NONE and flags[row.relax_lit] & ASSUMED):
        return
    if row.relax_lit != NONE and not flags[negate(row.relax_lit)] & ASSUMED:
        # A relaxation literal that cannot weigh enough makes the row stricter, which is safe.
        terms.push(term_of(negate(row.relax_lit), <Weight>min(excess, <Cost>UINT64_MAX)))
        bound += terms.last().weight
    formula.is_hopeless |= bound < 0
    formula.row_occurrences.grow(flags.size)
    for term in terms:
        formula.row_occurrences[term.lit].push(RowOccurrence(formula.rows.count, term.weight))
    formula.rows.add(row_of(terms, bound, NONE))


cdef cppclass SlsFormula:
    bint build(Problem* problem, Stop* stop) noexcept nogil:
        cdef Vec[uint8_t] uses
        cdef Vec[uint8_t] flags  # by literal
        cdef Vec[Lit] lits
        cdef uint32_t name = 0
        problem.count_uses(uses)
        flags.grow(2 * problem.variables)
        this.is_fixed.grow(problem.variables)
        for lit in problem.assumptions:
            flags[lit] = ASSUMED
            this.is_hopeless |= flags[negate(lit)] == ASSUMED
            this.is_fixed[var_of(lit)] = True
        for clause in problem.clauses:
            if simplify(clause, flags, lits):
                selector = take_selector(problem, uses, lits)
                this.is_hopeless |= lits.size == 0
                if selector != NONE:
                    flags[selector] |= FOLDED
                this.add(lits, problem.weights[selector] if selector != NONE else 0, selector, name)
            name += 2
            if is_stopped_after(stop, clause.size):
                return False
        for number in range(problem.rows.count):
            add_row(this, problem.rows.at(number), flags)
            if is_stopped_after(stop, problem.rows.at(number).size):
                return False
        for lit in problem.softs:
            if problem.weights[lit] and not (flags[lit] & FOLDED or this.is_fixed[var_of(lit)]):
                lits.clear()
                lits.push(negate(lit))
                this.add(lits, problem.weights[lit], NONE, 2 * lit + 1)
        return this.index_occurrences(2 * problem.variables, stop)

    void add(Vec[Lit]& lits, Weight weight, Lit selector, uint32_t name) noexcept nogil:
        this.clauses.push(WeightedClause(this.lits.size, lits.size, weight, selector, name))
        this.lits.extend(lits.data, lits.size)

    bint index_occurrences(uint32_t literal_count, Stop* stop) noexcept nogil:
        this.first_occurrence.grow(literal_count + 1)
        for lit in this.lits:
            this.first_occurrence[lit] += 1
        for lit in range(literal_count):
            this.first_occurrence[lit + 1] += this.first_occurrence[lit]
        this.occurrences.grow(this.lits.size)
        for number in range(this.clauses.size):
            clause = this.clauses[number]
            for index in range(clause.first, clause.first + clause.size):
                this.first_occurrence[this.lits[index]] -= 1
                this.occurrences[this.first_occurrence[this.lits[index]]] = number
            if is_stopped_after(stop, 2 * clause.size):
                return False
        return True

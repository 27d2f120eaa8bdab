from libc.stdint cimport UINT64_MAX

from ipamir_py.engine.base.constraints cimport ClauseView, Row, Term, row_of, term_of, total_weight
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, Cost, negate, var_of
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.structure.selectors cimport Selectors

cdef enum:
    ASSUMED = 1
    IN_CLAUSE = 2
    FOLDED = 4


cdef inline bint simplify(ClauseView clause, Vec[uint8_t]& flags, Vec[Lit]& lits) noexcept nogil:
    """False, with no literals, if the clause holds whatever the walk does."""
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
    lits.truncate(lits.size if needed else 0)
    return needed


cdef inline Lit take_selector(Selectors* selectors, Vec[Lit]& lits) noexcept nogil:
    for index in range(lits.size if lits.size > 1 else 0):
        if selectors.has(lits[index]):
            lits.swap_elements(index, lits.size - 1)
            return lits.pop()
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
    formula.relax_weights.push(0)
    if excess <= 0 or (row.relax_lit != NONE and flags[row.relax_lit] & ASSUMED):
        terms.clear()
        bound = INFINITE_COST
    elif row.relax_lit != NONE and not flags[negate(row.relax_lit)] & ASSUMED:
        # A relaxation literal that cannot weigh enough makes the row stricter, which is safe.
        terms.push(term_of(negate(row.relax_lit), <Weight>min(excess, <Cost>UINT64_MAX)))
        bound += terms.last().weight
        formula.relax_weights[formula.rows.count] = terms.last().weight
        for index in reversed(range(terms.size - 1)):
            if terms[index].weight < terms[index + 1].weight:
                terms.swap_elements(index, index + 1)
    formula.is_hopeless |= bound < 0
    formula.rows.add(row_of(terms, bound, NONE))


cdef cppclass SlsFormula:
    bint build(OccurrenceIndex* index, bint has_softs, Stop* stop) noexcept nogil:
        cdef Problem* problem = index.problem
        cdef Selectors selectors
        cdef Vec[uint8_t] flags  # by literal
        cdef Vec[Lit] lits
        cdef uint32_t name = 0
        cdef bint is_needed
        this.index = index
        if has_softs:
            selectors.find(problem)
        this.unit_of.grow_with(2 * problem.variables, NONE)
        flags.grow(2 * problem.variables)
        this.is_fixed.grow(problem.variables)
        for lit in problem.assumptions:
            flags[lit] = ASSUMED
            this.is_hopeless |= flags[negate(lit)] == ASSUMED
            this.is_fixed[var_of(lit)] = True
        for clause in problem.clauses:
            is_needed = simplify(clause, flags, lits)
            this.is_hopeless |= is_needed and lits.size == 0
            selector = take_selector(&selectors, lits) if has_softs else NONE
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
        if not has_softs:
            return True
        for lit in problem.softs:
            if problem.weights[lit] and not (flags[lit] & FOLDED or this.is_fixed[var_of(lit)]):
                lits.clear()
                lits.push(negate(lit))
                this.unit_of[negate(lit)] = this.clauses.size
                this.add(lits, problem.weights[lit], NONE, 2 * lit + 1)
        return True

    void add(Vec[Lit]& lits, Weight weight, Lit selector, uint32_t name) noexcept nogil:
        this.clauses.push(WeightedClause(this.lits.size, lits.size, weight, selector, name))
        this.lits.extend(lits.data, lits.size)

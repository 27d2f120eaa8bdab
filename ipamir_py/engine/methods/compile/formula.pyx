from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport check


cdef inline uint64_t share_of(Lit lit) noexcept nogil:
    """What a literal that is not false adds to the state of each of its clauses."""
    return (<uint64_t>lit << 32) | 1u


cdef inline bint falsify(Formula* formula, Lit lit) noexcept nogil:
    """Updates all of its clauses even after a conflict, so that undoing it is uniform."""
    cdef uint32_t* clauses = clauses_of(formula, lit)
    cdef uint64_t* states = formula.states.data
    cdef uint64_t state
    cdef Lit unit
    cdef bint consistent = True
    for index in range(formula.lists[lit].live):
        state = states[clauses[index]] - share_of(lit)
        states[clauses[index]] = state
        if <uint32_t>state == 1:
            unit = state >> 32
            if formula.values[unit] == 0:
                assign(formula, unit)
            elif formula.values[unit] < 0:
                consistent = False
    formula.work += 2 * formula.lists[lit].live + 8
    return consistent


cdef inline void unfalsify(Formula* formula, Lit lit) noexcept nogil:
    cdef uint32_t* clauses = clauses_of(formula, lit)
    cdef uint64_t* states = formula.states.data
    for index in range(formula.lists[lit].live):
        states[clauses[index]] += share_of(lit)


cdef inline void list_clause(Formula* formula, uint32_t clause) noexcept nogil:
    """A tautology needs no care: it is closed as soon as its variable has a value."""
    cdef ClauseView view = formula.problem.clauses.at(formula.offsets[clause])
    cdef uint64_t state = 0
    cdef uint32_t* clauses
    cdef uint32_t live
    check(view.size > 0, "only satisfiable clauses are compiled")
    for lit in view:
        clauses = clauses_of(formula, lit)
        live = formula.lists[lit].live
        if live == 0 or clauses[live - 1] != clause:
            clauses[live] = clause
            formula.lists[lit].live += 1
            state += share_of(lit)
    formula.states.push(state)
    formula.work += 3 * view.size
    if <uint32_t>state == 1 and formula.values[view.lits[0]] == 0:
        assign(formula, view.lits[0])


cdef cppclass Formula:
    void count_occurrences(Problem* problem, Vec[uint8_t]& weighted) noexcept nogil:
        cdef uint32_t total = 0
        this.problem = problem
        this.weighted.copy_from(weighted)
        this.weighted.grow(2 * problem.variables)
        this.values.grow(this.weighted.size)
        this.lists.grow(this.weighted.size)
        this.trail.reserve(problem.variables)
        this.closed.reserve(problem.clauses.count + 1)  # `close_clauses` writes one ahead
        for clause in problem.clauses:
            this.offsets.push(problem.clauses.place_of(clause))
            for lit in clause:
                this.lists[lit].live += 1
        for index in range(this.lists.size):
            this.lists[index].first = total
            total += this.lists[index].live
            this.lists[index].live = 0
        this.occurrences.grow(total)
        this.work += 2 * problem.clauses.words + 4 * this.lists.size

    bint list_next_clause() noexcept nogil:
        if this.states.size == this.offsets.size:
            return False
        list_clause(this, this.states.size)
        return True

    bint propagate() noexcept nogil:
        cdef Lit lit
        while this.propagated < this.trail.size:
            lit = this.trail[this.propagated]
            this.propagated += 1
            close_clauses(this, lit)
            if not falsify(this, negate(lit)):
                return False
        return True

    void restore(Checkpoint checkpoint) noexcept nogil:
        cdef Shrinking shrinking
        cdef uint64_t* states = this.states.data
        while this.shrinkings.size > checkpoint.shrunk:
            shrinking = this.shrinkings.pop()
            this.lists[shrinking.lit].live = shrinking.live
        for lit in this.trail.data[checkpoint.assigned:this.propagated]:
            unfalsify(this, negate(lit))
        for lit in this.trail.data[checkpoint.assigned:this.trail.size]:
            this.values[lit] = 0
            this.values[negate(lit)] = 0
        for clause in this.closed.data[checkpoint.closed:this.closed.size]:
            states[clause] &= ~CLOSED
        this.trail.truncate(checkpoint.assigned)
        this.closed.truncate(checkpoint.closed)
        this.propagated = checkpoint.assigned

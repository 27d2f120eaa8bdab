from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.structure.occurrences cimport clause_count, clauses_with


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


cdef inline void assign_units(Formula* formula) noexcept nogil:
    for state in formula.states:
        check(<uint32_t>state > 0, "only satisfiable clauses are compiled")
        if <uint32_t>state == 1 and formula.values[state >> 32] == 0:
            assign(formula, state >> 32)


cdef cppclass Formula:
    void start(OccurrenceIndex* index, Vec[uint8_t]& weighted) noexcept nogil:
        this.index = index
        this.weighted.copy_from(weighted)
        this.weighted.grow(index.lists.size)
        this.values.grow(index.lists.size)
        this.states.grow(index.places.size)
        this.trail.reserve(index.problem.variables)
        this.closed.reserve(this.states.size + 1)  # `close_clauses` writes one ahead
        this.occurrences.reserve(index.problem.clauses.words - this.states.size)

    bint load_next_literal() noexcept nogil:
        # A tautology needs no care: it is closed as soon as its variable has a value.
        cdef Lit lit = this.lists.size
        cdef uint32_t count
        if lit == this.values.size:
            assign_units(this)
            return False
        count = clause_count(this.index, lit)
        this.lists.push(Occurrences(this.occurrences.size, count))
        this.occurrences.extend(clauses_with(this.index, lit), count)
        for clause in clauses_of(this, lit)[:count]:
            this.states[clause] += share_of(lit)
        this.work += 3 * count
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

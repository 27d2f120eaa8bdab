from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, Cost, Weight, is_negative, negate, var_of
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.structure.occurrences cimport clause_count, clauses_with, numbered_clause
from ipamir_py.engine.wrapper.wrapper cimport internal

cdef enum:
    NEVER_OPEN = 1 << 30


cdef inline Cost cost_of(Greedy* greedy, Lit lit) noexcept nogil:
    cdef Weight* weights = greedy.wrapper.query.problem.weights.data
    return <Cost>weights[lit] - <Cost>weights[negate(lit)]


cdef inline void choose(Greedy* greedy, Lit lit) noexcept nogil:
    greedy.choice[0][var_of(lit)] = not is_negative(lit)


cdef inline void note_if_open(Greedy* greedy, ClauseView clause) noexcept nogil:
    for lit in clause:
        if greedy.choice[0][var_of(lit)] != is_negative(lit):
            greedy.hits.push(NEVER_OPEN)
            return
    for lit in clause:
        greedy.gains[lit] += 1
    greedy.open.push(ranked(clause.size, greedy.hits.size))
    greedy.hits.push(0)


cdef inline Lit best_buy(Greedy* greedy, ClauseView clause) noexcept nogil:
    """The free literal that covers the most for its cost, or NONE."""
    cdef Lit best = NONE
    for lit in clause:
        if greedy.wrapper.oracle.implied(internal(greedy.wrapper, lit)):
            continue
        if best == NONE or (cost_of(greedy, lit) * greedy.gains[best]
                            < cost_of(greedy, best) * greedy.gains[lit]):
            best = lit
    return best


cdef inline void take(Greedy* greedy, Lit lit) noexcept nogil:
    choose(greedy, lit)
    greedy.taken.push(lit)
    for number in clauses_with(greedy.index, lit)[:clause_count(greedy.index, lit)]:
        greedy.hits[number] += 1
        if greedy.hits[number] == 1:
            clause = numbered_clause(greedy.index, number)
            for member in clause:
                greedy.gains[member] -= 1
            greedy.wrapper.query.context.stop.ticks += clause.size


cdef inline void drop_needless(Greedy* greedy) noexcept nogil:
    cdef Vec[Ranked] heaviest_first
    for lit in greedy.taken:
        if cost_of(greedy, lit):
            heaviest_first.push(ranked(~<Weight>cost_of(greedy, lit), lit))
    heaviest_first.sort()
    for entry in heaviest_first:
        numbers = clauses_with(greedy.index, entry.item)
        count = clause_count(greedy.index, entry.item)
        for number in numbers[:count]:
            if greedy.hits[number] == 1:
                break
        else:
            choose(greedy, negate(entry.item))
            for number in numbers[:count]:
                greedy.hits[number] -= 1


cdef cppclass Greedy:
    void cover(OracleWrapper* wrapper, OccurrenceIndex* index, Vec[uint8_t]* choice) noexcept nogil:
        cdef Problem* problem = index.problem
        this.wrapper, this.index, this.choice = wrapper, index, choice
        this.gains.clear()
        this.gains.grow(problem.weights.size)
        this.open.clear()
        this.hits.clear()
        this.taken.clear()
        for clause in problem.clauses:
            note_if_open(this, clause)
        wrapper.query.context.stop.ticks += problem.clauses.words
        this.open.sort()  # those that leave the least choice first
        for entry in this.open:
            if this.hits[entry.item] == 0:
                lit = best_buy(this, numbered_clause(index, entry.item))
                if lit != NONE:
                    take(this, lit)
        drop_needless(this)

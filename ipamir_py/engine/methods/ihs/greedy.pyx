from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, Cost, Weight, is_negative, negate, var_of
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.wrapper.wrapper cimport internal


cdef inline Cost cost_of(Greedy* greedy, Lit lit) noexcept nogil:
    cdef Weight* weights = greedy.wrapper.query.problem.weights.data
    return <Cost>weights[lit] - <Cost>weights[negate(lit)]


cdef inline void choose(Greedy* greedy, Lit lit) noexcept nogil:
    greedy.choice[0][var_of(lit)] = not is_negative(lit)


cdef inline void note_if_open(Greedy* greedy, ClauseView clause) noexcept nogil:
    for lit in clause:
        if greedy.choice[0][var_of(lit)] != is_negative(lit):
            return
    for lit in clause:
        greedy.open_with[lit].push(greedy.open.size)
        greedy.gains[lit] += 1
    greedy.open.push(clause)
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
    cdef Vec[uint32_t]* numbers = &greedy.open_with[lit]
    choose(greedy, lit)
    greedy.taken.push(lit)
    for number in numbers[0]:
        greedy.hits[number] += 1
        if greedy.hits[number] == 1:
            clause = greedy.open[number]
            for member in clause:
                greedy.gains[member] -= 1
            greedy.wrapper.query.context.stop.ticks += clause.size


cdef inline void drop_needless(Greedy* greedy) noexcept nogil:
    cdef Vec[Ranked] heaviest_first
    cdef Vec[uint32_t]* numbers
    for lit in greedy.taken:
        if cost_of(greedy, lit):
            heaviest_first.push(ranked(~<Weight>cost_of(greedy, lit), lit))
    heaviest_first.sort()
    for entry in heaviest_first:
        numbers = &greedy.open_with[entry.item]
        for number in numbers[0]:
            if greedy.hits[number] == 1:
                break
        else:
            choose(greedy, negate(entry.item))
            for number in numbers[0]:
                greedy.hits[number] -= 1


cdef cppclass Greedy:
    void cover(OracleWrapper* wrapper, Vec[uint8_t]* choice) noexcept nogil:
        cdef Problem* problem = wrapper.query.problem
        cdef Stop* stop = &wrapper.query.context.stop
        cdef Vec[Ranked] order
        this.wrapper, this.choice = wrapper, choice
        this.open_with.grow(problem.weights.size)
        this.gains.grow(problem.weights.size)
        for clause in problem.clauses:
            note_if_open(this, clause)
        stop.ticks += problem.clauses.words
        for number in range(this.open.size):
            order.push(ranked(this.open[number].size, number))
        order.sort()  # those that leave the least choice first
        for entry in order:
            if this.hits[entry.item] == 0:
                lit = best_buy(this, this.open[entry.item])
                if lit != NONE:
                    take(this, lit)
        drop_needless(this)
        for clause in this.open:
            for lit in clause:
                this.open_with[lit].clear()
                this.gains[lit] = 0
        this.open.clear()
        this.hits.clear()
        this.taken.clear()

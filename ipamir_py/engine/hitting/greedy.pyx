from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, Cost, negate
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.hitting.program cimport choose, is_chosen, lits_of


cdef inline Lit best_buy(Greedy* greedy, Program* program, uint32_t row) noexcept nogil:
    """The free literal of the row that covers the most for its cost, or NONE."""
    cdef Lit best = NONE
    cdef Lit* lits = lits_of(program, row)
    for index in range(program.rows[row].size):
        lit = lits[index]
        if program.fixed[lit] or program.costs[negate(lit)]:
            continue
        if best == NONE or (<Cost>program.costs[lit] * greedy.gains[best]
                            < <Cost>program.costs[best] * greedy.gains[lit]):
            best = lit
    return best


cdef cppclass Greedy:
    void cover(Program* program) noexcept nogil:
        cdef Vec[Ranked] uncovered
        cdef Lit* lits
        this.hits.clear()
        this.hits.grow(program.rows.size)
        this.gains.clear()
        this.gains.grow(program.costs.size)
        this.taken.clear()
        for row in range(program.rows.size):
            lits = lits_of(program, row)
            for index in range(program.rows[row].size):
                this.hits[row] += is_chosen(program, lits[index])
            if this.hits[row] == 0 and program.rows[row].needed == 1:
                uncovered.push(ranked(program.rows[row].slack, row))
                for index in range(program.rows[row].size):
                    this.gains[lits[index]] += 1
        program.stop.ticks += program.lits.size
        uncovered.sort()  # those that leave the least choice first
        for entry in uncovered:
            if user_stopped(program.stop):
                return
            if this.hits[entry.item] == 0:
                lit = best_buy(this, program, entry.item)
                if lit != NONE:
                    this.take(program, lit)
        this.drop_needless(program)

    void take(Program* program, Lit lit) noexcept nogil:
        cdef Lit* lits
        choose(program, lit)
        this.taken.push(lit)
        for position in range(program.rows_with[lit].size):
            row = program.rows_with[lit][position]
            this.hits[row] += 1
            if this.hits[row] == 1 and program.rows[row].needed == 1:
                lits = lits_of(program, row)
                for index in range(program.rows[row].size):
                    this.gains[lits[index]] -= 1
                program.stop.ticks += program.rows[row].size

    void drop_needless(Program* program) noexcept nogil:
        cdef Vec[Ranked] heaviest_first
        cdef Vec[uint32_t]* rows
        for lit in this.taken:
            if program.costs[lit]:
                heaviest_first.push(ranked(~program.costs[lit], lit))
        heaviest_first.sort()
        for entry in heaviest_first:
            rows = &program.rows_with[entry.item]
            for index in range(rows.size):
                if this.hits[rows.data[index]] <= program.rows[rows.data[index]].needed:
                    break
            else:
                choose(program, negate(entry.item))
                for index in range(rows.size):
                    this.hits[rows.data[index]] -= 1

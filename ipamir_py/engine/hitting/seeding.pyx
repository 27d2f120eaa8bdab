from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.base.stop cimport is_stopped_after, long_step, should_yield

cdef enum:
    CREDIT_PER_CLAUSE = 500  # keeps merging linear, even around a literal with very many partners


cdef inline bint is_over_softs(Problem* problem, const Lit* lits, uint32_t size) noexcept nogil:
    for index in range(size):
        if problem.weights[lits[index]] == problem.weights[negate(lits[index])]:
            return False
    return True


cdef cppclass Seeding:
    bint seed(Program* program, Problem* problem, Seeds seeds) noexcept nogil:
        cdef Lit* clause
        while this.clause_cursor < problem.clauses.size:
            if should_yield(program.stop) or not program.catch_up():
                return False
            clause = &problem.clauses[this.clause_cursor]
            if this.read or seeds == SEED_ALL or (
                    seeds == SEED_SOFT and is_over_softs(problem, clause + 1, clause[0])):
                if not this.read_clause(program, clause + 1, clause[0]):
                    return False
                this.take_row(program)
            else:
                this.left_some_out = True
            this.clause_cursor += clause[0] + 1
            this.read = 0
            program.stop.ticks += 2 + clause[0]
        while this.merged < this.unmerged.size:
            if should_yield(program.stop) or not program.catch_up():
                return False
            this.merge(program, this.unmerged[this.merged], this.unmerged[this.merged + 1])
            this.merged += 2
        this.unmerged.release()
        this.merged = 0
        return True

    bint read_clause(Program* program, const Lit* lits, uint32_t size) noexcept nogil:
        if this.read == 0:
            this.row.clear()
            this.is_tautology = False
        while this.read < size:
            lit = program.column_lit(lits[this.read])
            this.read += 1
            this.marks.grow(program.costs.size)
            this.is_tautology |= this.marks[negate(lit)]
            if not this.marks[lit]:
                this.marks[lit] = True
                this.row.push(lit)
            if size > long_step(program.stop):  # allocating is most of the cost of a long row
                program.rows_with[lit].reserve(program.rows_with[lit].size + 1)
                if is_stopped_after(program.stop, 20):
                    return False
        return True

    void take_row(Program* program) noexcept nogil:
        if this.row.size > long_step(program.stop):
            this.row.sort()
        for lit in this.row:
            this.marks[lit] = False
        if this.is_tautology:
            return
        if this.row.size != 2:
            program.add_row(this.row.data, this.row.size, 1)
            return
        this.partners.grow(program.costs.size)
        this.unmerged.push(this.row[0])
        this.unmerged.push(this.partners[this.row[0]].size)
        this.partners[this.row[0]].push(2 * this.row[1])
        this.partners[this.row[1]].push(2 * this.row[0])
        this.credit += CREDIT_PER_CLAUSE

    void merge(Program* program, Lit lit, uint32_t position) noexcept nogil:
        cdef Vec[uint32_t]* partners = &this.partners[lit]
        cdef int64_t credit = this.credit
        program.stop.ticks += 1
        if partners.data[position] & 1:
            return
        this.row.clear()
        this.row.push(lit)
        this.row.push(partners.data[position] >> 1)
        if this.credit > 0:
            this.candidates.clear()
            for is_merged in range(2):
                for index in range(partners.size):
                    if <int>(partners.data[index] & 1) == is_merged:
                        this.candidates.push(partners.data[index] >> 1)
            this.candidates.reverse()  # so that clauses in no row yet are taken first
            this.keep_partners_of(this.row.last())
            while this.candidates.size:
                this.row.push(this.candidates.pop())
                this.keep_partners_of(this.row.last())
            this.note_merged()
        program.stop.ticks += (credit - this.credit) // 2
        program.add_row(this.row.data, this.row.size, this.row.size - 1)

    void keep_partners_of(Lit member) noexcept nogil:
        cdef Vec[uint32_t]* partners = &this.partners[member]
        cdef uint32_t kept = 0
        for index in range(partners.size):
            this.marks[partners.data[index] >> 1] = True
        for candidate in this.candidates:
            this.candidates[kept] = candidate
            kept += this.marks[candidate]
        this.candidates.truncate(kept)
        for index in range(partners.size):
            this.marks[partners.data[index] >> 1] = False

    void note_merged() noexcept nogil:
        cdef Vec[uint32_t]* partners
        for member in this.row:
            this.marks[member] = True
        for member in this.row:
            partners = &this.partners[member]
            for index in range(partners.size):
                partners.data[index] |= this.marks[partners.data[index] >> 1]
            this.credit -= partners.size
        for member in this.row:
            this.marks[member] = False

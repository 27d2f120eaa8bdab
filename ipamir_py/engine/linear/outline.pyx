from libc.stdint cimport int32_t, uint64_t, uint8_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.base.stop cimport spend

cdef enum:
    MOST_WORDS = 300000
    MOST_RECOVERED_WORDS = 20000000


cdef inline bint is_worth_recovering(Outline* outline) noexcept nogil:
    """Only after growth by a fixed share, so that all recoveries together take linear time."""
    return outline.problem.clauses.size > outline.recovered + outline.recovered // 8


cdef inline bint copy_clauses(Outline* outline, uint32_t end) noexcept nogil:
    cdef Lit* clause
    while outline.cursor < end and outline.clauses.size <= MOST_WORDS:
        clause = &outline.problem.clauses[outline.cursor]
        if outline.recovery == NULL or not outline.recovery.is_explained[outline.cursor]:
            outline.clauses.extend(clause, clause[0] + 1)
        outline.cursor += clause[0] + 1
        if not spend(outline.stop, 1):
            return False
    return True


cdef inline bint recover(Outline* outline) noexcept nogil:
    if outline.recovery == NULL:
        outline.recovery = create[Recovery]()
        outline.recovery.start(outline.problem, outline.stop)
        outline.recovered = outline.problem.clauses.size
        outline.clauses.clear()
        outline.cursor = 0
    if not (outline.recovery.run() and copy_clauses(outline, outline.recovered)):
        return False
    outline.counts.swap(outline.recovery.counts)
    del outline.recovery
    outline.recovery = NULL
    return True


cdef inline uint64_t word_count(Outline* outline) noexcept nogil:
    cdef uint64_t words = outline.clauses.size + outline.lemmas.size
    for number in range(outline.counts.size):
        words += outline.counts[number].inputs.size
    return words + outline.problem.softs.size + outline.problem.assumptions.size


cdef inline void write_clauses(
    Outline* outline, Vec[Lit]& clauses, Program* program
) noexcept nogil:
    cdef Lit* clause = clauses.begin()
    while clause != clauses.end():
        for position in range(1, clause[0] + 1):
            if clause[0] == 2:
                outline.cliques.pairs.push(program.translate(clause[position]))
            else:
                program.add_term(program.translate(clause[position]), 1)
        if clause[0] != 2:
            program.end_row(1)
        clause += clause[0] + 1
    outline.stop.ticks += clauses.size // 2


cdef inline uint32_t limit_of(Count* count, Program* program) noexcept nogil:
    """How many inputs may be true, by the first output that is false; NONE if there is none."""
    cdef Lit lit
    for rank in range(count.outputs.size):
        lit = program.inner_lits[var_of(count.outputs[rank])]
        if lit < program.values.size and program.values[lit ^ (count.outputs[rank] & 1u)] < 0:
            return rank
    return NONE


cdef inline void write_count(Count* count, Program* program) noexcept nogil:
    cdef uint32_t limit = limit_of(count, program)
    cdef int32_t repeats = 0
    program.stop.ticks += count.inputs.size // 2
    if limit == NONE:
        return
    for place in range(count.inputs.size):
        repeats += 1
        if place + 1 == count.inputs.size or count.inputs[place + 1] != count.inputs[place]:
            program.add_term(program.translate(negate(count.inputs[place])), repeats)
            repeats = 0
    program.end_row(count.inputs.size - limit)


cdef inline uint32_t count_unseen(
    Vec[uint8_t]& seen, const Lit* lits, uint32_t size
) noexcept nogil:
    """Variables, which it marks as seen."""
    cdef uint32_t count = 0
    for index in range(size):
        seen.grow(var_of(lits[index]) + 1)
        count += not seen[var_of(lits[index])]
        seen[var_of(lits[index])] = True
    return count


cdef cppclass Outline:
    void start(Problem* problem, Stop* stop) noexcept nogil:
        this.problem = problem
        this.stop = stop

    void __dealloc__() noexcept nogil:
        del this.recovery

    bint update() noexcept nogil:
        this.is_too_large = (this.problem.clauses.size + 10 * <uint64_t>this.problem.variables
                             > MOST_RECOVERED_WORDS)
        if this.is_too_large:
            return True
        while this.recovery != NULL or is_worth_recovering(this):
            if not recover(this):
                return False
        if not copy_clauses(this, this.problem.clauses.size):
            return False
        this.is_too_large = word_count(this) > MOST_WORDS
        return True

    bint is_mostly_linear() noexcept nogil:
        cdef Vec[uint8_t] seen
        cdef Lit* clause = this.clauses.data
        cdef uint32_t linear = count_unseen(seen, this.problem.softs.data, this.problem.softs.size)
        cdef uint32_t others = 0
        for number in range(this.counts.size):
            inputs = &this.counts[number].inputs
            linear += count_unseen(seen, inputs.data, inputs.size)
        while clause != this.clauses.end():
            if clause[0] > 1:
                others += count_unseen(seen, clause + 1, clause[0])
            clause += clause[0] + 1
        this.stop.ticks += this.clauses.size // 4
        return 5 * <uint64_t>others <= 2 * <uint64_t>linear

    void add_lemma(Vec[Lit]& clause) noexcept nogil:
        this.lemmas.push(clause.size)
        this.lemmas.extend(clause.data, clause.size)

    bint write(Program* program) noexcept nogil:
        cdef uint32_t known_rows
        program.reset(this.problem, this.stop)
        for lit in this.problem.assumptions:
            program.add_term(program.translate(lit), 1)
            program.end_row(1)
        write_clauses(this, this.clauses, program)
        write_clauses(this, this.lemmas, program)
        this.cliques.add_rows(program)
        if not program.connect():
            return False
        known_rows = program.rows.size
        for number in range(this.counts.size):
            write_count(&this.counts[number], program)
        return program.rows.size == known_rows or program.connect()

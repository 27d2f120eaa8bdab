from ipamir_py.engine.base.arithmetic cimport highest_bit
from ipamir_py.engine.base.bits cimport insert
from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.literals cimport literal, var_of
from ipamir_py.engine.base.stop cimport Stop, long_step, user_stopped
from ipamir_py.engine.sat.cdcl.order cimport make_available
from ipamir_py.engine.sat.oracle cimport model_holds, record_in_model


cdef inline void check_later(Reconstruction* state, uint32_t entry) noexcept nogil:
    insert(state.unchecked.data, entry)
    state.unchecked_words = max(state.unchecked_words, (entry >> 6) + 1)


cdef inline bint is_satisfied(Oracle* oracle, ClauseView clause) noexcept nogil:
    for lit in clause:
        if model_holds(oracle, lit):
            return True
    return False


cdef inline void satisfy(Reconstruction* state, Eliminated entry) noexcept nogil:
    """The resolvents hold, so if one value breaks a clause then the other breaks none."""
    cdef uint32_t place = entry.first
    state.trail.context.stop.ticks += 1 + (entry.end - entry.first) // 8
    while place < entry.end:
        if not is_satisfied(state.oracle, state.clauses.read(&place)):
            record_in_model(state.oracle,
                            literal(entry.variable, not state.oracle.model[entry.variable]))
            state.note_flip(entry.variable)
            return


cdef inline void reactivate(
    Reconstruction* state, Var variable, Vec[Eliminated]& restored
) noexcept nogil:
    restored.push(state.stack[state.entries[variable]])
    state.stack[state.entries[variable]].variable = NONE
    state.entries[variable] = NONE
    state.frozen[variable] = True
    state.trail.eliminated -= 1
    state.trail.order.phases[variable].is_eliminated = False
    make_available(&state.trail.order, literal(variable, state.oracle.model[variable]))
    state.trail.context.statistics.variables_restored += 1


cdef cppclass Reconstruction:
    void start(Oracle* oracle, Trail* trail) noexcept nogil:
        this.oracle = oracle
        this.trail = trail

    void eliminate(Var variable) noexcept nogil:
        this.entries.grow_with(this.frozen.size, NONE)
        this.first_reader.grow_with(this.frozen.size, NONE)
        this.unchecked.grow((this.stack.size >> 6) + 1)
        this.entries[variable] = this.stack.size
        check_later(this, this.stack.size)
        this.stack.push(Eliminated(variable, this.clauses.words, this.clauses.words))
        this.trail.eliminated += 1
        this.trail.order.phases[variable].is_eliminated = True
        this.trail.context.statistics.variables_eliminated += 1

    void keep_clause(const Lit* lits, uint32_t size) noexcept nogil:
        cdef uint32_t entry = this.stack.size - 1
        this.clauses.add(lits, size)
        this.stack[entry].end = this.clauses.words
        for index in range(size):
            variable = var_of(lits[index])
            link = this.first_reader[variable]
            if variable != this.stack[entry].variable and (
                    link == NONE or this.readers[link].entry != entry):
                this.first_reader[variable] = this.readers.size
                this.readers.push(Reader(entry, link))

    void restore(Var variable, Vec[uint32_t]& places) noexcept nogil:
        cdef Vec[Eliminated] restored
        cdef Eliminated entry
        reactivate(this, variable, restored)
        while restored.size:
            entry = restored.pop()
            while entry.first < entry.end:
                places.push(entry.first)
                for lit in this.clauses.read(&entry.first):
                    if is_eliminated(this, var_of(lit)):
                        reactivate(this, var_of(lit), restored)

    void note_flip(Var variable) noexcept nogil:
        cdef uint32_t link = NONE
        if variable < this.first_reader.size:
            link = this.first_reader[variable]
        while link != NONE:
            check_later(this, this.readers[link].entry)
            link = this.readers[link].next

    bint extend_model() noexcept nogil:
        cdef Stop* stop = &this.trail.context.stop
        cdef uint32_t checked = 0
        cdef uint32_t bit
        while this.unchecked_words:
            word = this.unchecked_words - 1
            if this.unchecked[word] == 0:
                this.unchecked_words = word
                continue
            if checked > long_step(stop) and user_stopped(stop):
                return False
            checked += 1
            bit = highest_bit(this.unchecked[word])
            this.unchecked[word] ^= 1ULL << bit
            if this.stack[(word << 6) + bit].variable != NONE:
                satisfy(this, this.stack[(word << 6) + bit])
        return True

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.sat.cdcl.arena cimport ROOT_LEVEL


cdef inline void enqueue(Rows* rows, uint32_t number) noexcept nogil:
    cdef RowState* state = &rows.states[number]
    if state.slack < state.heaviest and not state.is_queued:
        state.is_queued = True
        rows.queue.push(number)


cdef inline void watch(Rows* rows, Lit lit, Weight weight) noexcept nogil:
    rows.variables.grow(var_of(lit) + 1)
    rows.watches.grow(2 * rows.variables.size)
    rows.watches[lit].push(RowWatch(rows.states.size - 1, weight))


cdef inline void list_causes(
    Rows* rows, Row row, Cost room, uint64_t until, const Assignment* assignments, Vec[Lit]& causes
) noexcept nogil:
    """The negations of the fewest literals, counted by then, that weigh more than `room`."""
    cdef uint32_t kept = 0
    causes.clear()
    for index in range(row.size):
        lit = row.terms[index].lit
        if not is_counted(rows, lit) or rows.variables[var_of(lit)].counted_at > until:
            continue
        if assignments[var_of(lit)].level == ROOT_LEVEL:
            room -= row.terms[index].weight
        else:
            causes.push(index)
    while room >= 0:
        term = row.terms[causes[kept]]
        room -= term.weight
        causes[kept] = negate(term.lit)
        kept += 1
    causes.truncate(kept)
    rows.context.stop.ticks += 2 + row.size // 2
    rows.context.statistics.row_explanations += 1


cdef cppclass Rows:
    void add(Row row) noexcept nogil:
        cdef RowState* state = this.states.push_blank()
        this.stored.add(row)
        state.slack, state.heaviest, state.latest = row.bound, row.terms[0].weight, NONE
        state.is_at_most_one = row.bound == 1 and row.relax_lit == NONE
        for term in row:
            check(0 < term.weight <= state.heaviest, "a row begins with its heaviest term")
            watch(this, term.lit, term.weight)
            if is_counted(this, term.lit):
                state.slack -= term.weight
        if row.relax_lit != NONE:
            watch(this, negate(row.relax_lit), 0)
        enqueue(this, this.states.size - 1)

    void count(Lit true_lit) noexcept nogil:
        cdef RowVariable* variable = &this.variables[var_of(true_lit)]
        cdef Vec[RowWatch]* watches = &this.watches[true_lit]
        if variable.counted_at:
            return
        this.clock += 1
        variable.counted_at, variable.counted = this.clock, true_lit
        this.context.stop.ticks += 1 + watches.size // 2
        for entry in watches[0]:
            this.states[entry.row].slack -= entry.weight
            this.states[entry.row].latest = true_lit
            enqueue(this, entry.row)

    void uncount(Lit was_true) noexcept nogil:
        cdef Vec[RowWatch]* watches = &this.watches[was_true]
        if not is_counted(this, was_true):
            return
        this.variables[var_of(was_true)].counted_at = 0
        for entry in watches[0]:
            this.states[entry.row].slack += entry.weight

    void recheck(Var variable) noexcept nogil:
        for lit in range(positive(variable), positive(variable) + 2):
            this.context.stop.ticks += this.watches[lit].size // 2
            for index in range(this.watches[lit].size):
                enqueue(this, this.watches[lit][index].row)

    Vec[Lit]* explain(Var implied, const Assignment* assignments) noexcept nogil:
        cdef RowVariable* variable = &this.variables[implied]
        if not variable.is_explained:
            row = this.stored.at(variable.row)
            list_causes(this, row, row.bound - variable.weight, variable.implied_at, assignments,
                        variable.explanation)
            if row.relax_lit != NONE and var_of(row.relax_lit) != implied:
                variable.explanation.push(row.relax_lit)
            variable.is_explained = True
        return &variable.explanation

    void explain_conflict(uint32_t number, const Assignment* assignments) noexcept nogil:
        row = this.stored.at(number)
        list_causes(this, row, row.bound, this.clock, assignments, this.conflict)
        if row.relax_lit != NONE:
            this.conflict.push(row.relax_lit)

    void forget_explanations() noexcept nogil:
        for index in range(this.variables.size):
            this.variables[index].is_explained = False
            this.variables[index].explanation.release()

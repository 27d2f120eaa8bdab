from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.containers cimport prefetch, ranked
from ipamir_py.engine.base.literals cimport Cost, Weight
from ipamir_py.engine.base.stop cimport Stop, long_step, user_stopped
from ipamir_py.engine.sat.cdcl.arena cimport LEARNT, UNWATCHED, allocate, end_of, next_clause
from ipamir_py.engine.sat.cdcl.watches cimport (
    Watch, WatchList, add_binary_watch, add_ternary_watch, add_watch, binaries_of)
from ipamir_py.engine.sat.propagators.rows cimport RowState, RowVariable


cdef inline bint fail_on_short(
    Trail* trail, Lit false_lit, Lit* others, uint32_t count
) noexcept nogil:
    trail.short_conflict[0] = false_lit
    for index in range(count):
        trail.short_conflict[1 + index] = others[index]
    trail.conflict = Span(&trail.short_conflict[0], 1 + count)
    trail.conflict_clause = NONE
    return False


cdef inline bint propagate_binary(Trail* trail, Lit false_lit, uint32_t level) noexcept nogil:
    cdef WatchList* entry = &trail.table.lists[false_lit]
    cdef const int8_t* values = trail.values.data
    cdef Lit* other = binaries_of(entry)
    cdef Lit* end = other + entry.binary_count
    while other != end:
        if values[other[0]] == 0:
            prefetch(&trail.table.lists[negate(other[0])])
            assign(trail, other[0], level, false_lit)
        elif values[other[0]] < 0:
            return fail_on_short(trail, false_lit, other, 1)
        other += 1
    return True


cdef inline bint propagate_ternary(Trail* trail, Lit false_lit, uint32_t level) noexcept nogil:
    cdef WatchList* entry = &trail.table.lists[false_lit]
    cdef const int8_t* values = trail.values.data
    cdef Lit* ternary = entry.others
    cdef Lit* end = binaries_of(entry)
    cdef Lit implied, other
    while ternary != end:
        if values[ternary[0]] + values[ternary[1]] < 0:
            implied = ternary[values[ternary[0]] < 0]
            other = ternary[0] ^ ternary[1] ^ implied
            if values[implied]:
                return fail_on_short(trail, false_lit, ternary, 2)
            prefetch(&trail.table.lists[negate(implied)])
            assign_by_ternary(trail, implied,
                              level if level != ROOT_LEVEL else level_of(trail, other),
                              false_lit, other)
        ternary += 2
    return True


cdef inline bint propagate_long(
    Trail* trail, Lit false_lit, uint32_t level, bint trust_blockers, uint64_t* ticks
) noexcept nogil:
    cdef WatchList* entry = &trail.table.lists[false_lit]
    cdef const int8_t* values = trail.values.data
    cdef Watch* read = entry.watches
    cdef Watch* write = read
    cdef Watch* end = read + entry.watch_count
    cdef bint consistent = True
    cdef Watch watch
    cdef Clause* clause
    cdef Lit* lits
    cdef Lit* replacement
    cdef Lit other
    while read != end:
        watch = read[0]
        write[0] = watch
        read += 1
        write += 1
        if (values[watch.blocker] > 0
                and (trust_blockers or level_of(trail, watch.blocker) == ROOT_LEVEL)):
            continue
        ticks[0] += 1
        if read != end:
            prefetch(trail.arena.data + (read.clause - IN_ARENA))
        clause = clause_at(trail.arena, watch.clause)
        lits = literals_of(clause)
        other = lits[0] ^ lits[1] ^ false_lit
        if values[other] > 0:
            (write - 1).blocker = other
            continue
        replacement = find_unwatched(clause, values)
        if replacement != NULL:
            if trust_blockers and values[replacement[0]] > 0:
                (write - 1).blocker = replacement[0]
                continue
            lits[0] = other
            lits[1] = replacement[0]
            replacement[0] = false_lit
            add_watch(&trail.table, lits[1], other, watch.clause)
            write -= 1
            continue
        ticks[0] += clause.size >> 3
        if values[other] < 0:
            trail.conflict = Span(lits, clause.size)
            trail.conflict_clause = watch.clause
            consistent = False
            break
        assign(trail, other,
               level if level != ROOT_LEVEL else implication_level(trail, clause, other),
               watch.clause)
    while read != end:
        write[0] = read[0]
        read += 1
        write += 1
    entry.watch_count = write - entry.watches
    return consistent


cdef inline bint propagate_queue(Trail* trail, bint is_assumed_level, uint32_t end) noexcept nogil:
    """The entries before `end`."""
    cdef bint consistent = True
    cdef uint32_t first = trail.head
    cdef uint32_t level = trail.level
    cdef uint64_t ticks = 0
    cdef WatchList* entry
    cdef Lit false_lit
    while trail.head < trail.lits.size and trail.head != end:
        false_lit = negate(trail.lits[trail.head])
        if not is_assumed_level or trail.values[false_lit] < 0:
            if is_assumed_level:
                level = level_of(trail, false_lit)
            if is_in_rows(&trail.rows, false_lit):
                trail.rows.count(negate(false_lit))
            entry = &trail.table.lists[false_lit]
            if trail.head + 1 < trail.lits.size:
                prefetch(trail.table.lists[negate(trail.lits[trail.head + 1])].others)
                prefetch(trail.table.lists[negate(trail.lits[trail.head + 1])].watches)
            ticks += 2 + (entry.binary_count >> 3) + ((entry.ternary_count
                                                       + entry.watch_count) >> 2)
            if not (propagate_binary(trail, false_lit, level)
                    and propagate_ternary(trail, false_lit, level)
                    and propagate_long(trail, false_lit, level, not is_assumed_level, &ticks)):
                consistent = False
                break  # the head stays: if this literal survives, its lists are read again
        trail.head += 1
    trail.context.stop.ticks += ticks
    trail.context.statistics.propagations += trail.head - first
    return consistent


cdef inline uint32_t row_level(Trail* trail, Row row, bint needs_relax_lit) noexcept nogil:
    """That of what the row implies now."""
    if (trail.level > ASSUMPTION_LEVEL
            or (needs_relax_lit and level_of(trail, row.relax_lit) != ROOT_LEVEL)):
        return trail.level
    trail.context.stop.ticks += row.size // 4
    for term in row:
        if trail.values[term.lit] > 0 and level_of(trail, term.lit) != ROOT_LEVEL:
            return ASSUMPTION_LEVEL
    return ROOT_LEVEL


cdef inline void imply_by_row(
    Trail* trail, uint32_t number, Lit lit, Weight weight, uint32_t level
) noexcept nogil:
    cdef RowVariable* variable = &trail.rows.variables[var_of(lit)]
    variable.row, variable.weight, variable.implied_at = number, weight, trail.rows.clock
    variable.is_explained = False
    trail.rows.states[number].implies_under_assumptions |= level == ASSUMPTION_LEVEL
    assign(trail, lit, level, BY_ROW)


cdef inline void falsify_heavy_terms(Trail* trail, uint32_t number, Row row) noexcept nogil:
    cdef RowState* state = &trail.rows.states[number]
    cdef bint has_one_cause = (state.is_at_most_one and trail.level > ASSUMPTION_LEVEL
                               and state.latest != NONE and trail.values[state.latest] > 0)
    cdef uint32_t level = NONE
    cdef uint32_t read = 0
    while read < row.size and row.terms[read].weight > state.slack:
        term = row.terms[read]
        read += 1
        if trail.values[term.lit]:
            continue
        if has_one_cause:
            assign(trail, negate(term.lit), trail.level, negate(state.latest))
            continue
        if level == NONE:
            level = row_level(trail, row, row.relax_lit != NONE)
        imply_by_row(trail, number, negate(term.lit), term.weight, level)
    trail.context.stop.ticks += 2 + read // 4


cdef inline bint propagate_rows(Trail* trail) noexcept nogil:
    """With all true literals counted: goes through the queue until a row implies something."""
    cdef Rows* rows = &trail.rows
    cdef int8_t relax_value
    while rows.queue.size and trail.head == trail.lits.size:
        number = rows.queue.last()
        row = rows.stored.at(number)
        relax_value = -1 if row.relax_lit == NONE else trail.values[row.relax_lit]
        if rows.states[number].slack >= 0:
            if relax_value < 0:
                falsify_heavy_terms(trail, number, row)
        elif relax_value == 0:
            imply_by_row(trail, number, row.relax_lit, 0, row_level(trail, row, False))
        elif relax_value < 0:  # it stays queued, in case it survives the backjump
            rows.explain_conflict(number, trail.assignments.data)
            trail.conflict = Span(rows.conflict.data, rows.conflict.size)
            trail.conflict_clause = NONE
            return False
        rows.states[rows.queue.pop()].is_queued = False
    return True


cdef inline bint is_row_sound(Trail* trail, uint32_t number) noexcept nogil:
    cdef Row row = trail.rows.stored.at(number)
    cdef Cost slack = row.bound
    cdef Weight heaviest_free = 0
    cdef int8_t relax_value = -1 if row.relax_lit == NONE else trail.values[row.relax_lit]
    for term in row:
        if trail.values[term.lit] > 0:
            slack -= term.weight
        elif trail.values[term.lit] == 0 and relax_value < 0:
            heaviest_free = max(heaviest_free, term.weight)
    return slack == trail.rows.states[number].slack and (relax_value > 0 or heaviest_free <= slack)


cdef inline bint is_sound_pair(Trail* trail, Lit first, Lit second) noexcept nogil:
    return trail.values[first] + trail.values[second] >= 0


cdef inline bint are_short_clauses_sound(Trail* trail, Lit lit) noexcept nogil:
    cdef WatchList* entry = &trail.table.lists[lit]
    if trail.values[lit] >= 0:
        return True
    for index in range(entry.ternary_count):
        if not is_sound_pair(trail, entry.others[2 * index], entry.others[2 * index + 1]):
            return False
    for index in range(entry.binary_count):
        if not is_sound_pair(trail, lit, binaries_of(entry)[index]):
            return False
    return True


cdef cppclass Trail:
    void start(Context* context) noexcept nogil:
        this.context = context
        this.rows.context = context
        this.level = ASSUMPTION_LEVEL

    void add_variable() noexcept nogil:
        this.values.push(0)
        this.values.push(0)
        this.table.lists.grow(this.values.size)
        this.assignments.push(Assignment(ROOT_LEVEL, NONE, NONE, 0))
        this.order.add_variable()

    Reason attach(const Lit* lits, uint32_t size, uint8_t flags) noexcept nogil:
        cdef Reason ref
        check(size >= 2 and lits[0] != lits[1], "a clause has two literals to watch")
        if not flags & LEARNT:
            this.irredundant_literals += size
        elif size == 2:
            this.learnt_binaries.push(ranked(min(lits[0], lits[1]), max(lits[0], lits[1])))
        if size == 2:
            add_binary_watch(&this.table, lits[0], lits[1])
            add_binary_watch(&this.table, lits[1], lits[0])
            return lits[1]
        if is_short(size, flags):
            add_ternary_watch(&this.table, lits[0], lits[1], lits[2])
            add_ternary_watch(&this.table, lits[1], lits[0], lits[2])
            add_ternary_watch(&this.table, lits[2], lits[0], lits[1])
            return lits[1]
        ref = allocate(this.arena, lits, size, flags)
        add_watch(&this.table, lits[0], lits[1], ref)
        add_watch(&this.table, lits[1], lits[0], ref)
        return ref

    bint propagate() noexcept nogil:
        cdef Stop* stop = &this.context.stop
        cdef uint32_t end
        while not stop.stopped:
            end = this.head + long_step(stop)
            if not (propagate_queue(this, True, end) if this.level == ASSUMPTION_LEVEL
                    else propagate_queue(this, False, end)):
                return False
            if this.head == this.lits.size and not propagate_rows(this):
                return False
            if is_propagated(this) or user_stopped(stop):
                break
        return True

    void backtrack(uint32_t level) noexcept nogil:
        if level >= this.level:
            return
        cdef uint32_t first = this.level_starts[level - ASSUMPTION_LEVEL]
        if this.lits.size - first > long_step(&this.context.stop):
            for index in range(first, this.lits.size):
                unassign_among_many(this, this.lits[index])
        else:
            for index in range(first, this.lits.size):
                unassign(this, this.lits[index])
        this.context.stop.ticks += this.lits.size - first
        this.truncate(level)

    void undo_probes(uint32_t level) noexcept nogil:
        cdef int8_t* values = this.values.data
        cdef Lit* lits = this.lits.data
        if level >= this.level:
            return
        for index in range(this.level_starts[level - ASSUMPTION_LEVEL], this.lits.size):
            values[lits[index]] = 0
            values[negate(lits[index])] = 0
        while this.rows.queue.size and not this.context.stop.stopped:  # the levels below are done
            this.rows.states[this.rows.queue.pop()].is_queued = False
        this.truncate(level)

    void truncate(uint32_t level) noexcept nogil:
        cdef uint32_t size = this.level_starts[level - ASSUMPTION_LEVEL]
        check(ASSUMPTION_LEVEL <= level < this.level, "the assumption level is never closed")
        if this.rows.states.size:
            for index in range(size, this.lits.size):
                if is_in_rows(&this.rows, this.lits[index]):
                    this.rows.uncount(this.lits[index])
        this.lits.truncate(size)
        this.level_starts.truncate(level - ASSUMPTION_LEVEL)
        this.level = level
        this.head = min(this.head, size)
        this.unchanged_since_model = min(this.unchanged_since_model, size)
        this.unchanged_since_bound = min(this.unchanged_since_bound, size)
        this.unchanged_since_propagator = min(this.unchanged_since_propagator, size)

    bint watches_are_sound() noexcept nogil:
        cdef Reason ref = IN_ARENA
        cdef Clause* clause
        cdef Lit* lits
        cdef bint settled
        for lit in range(this.values.size):
            if not are_short_clauses_sound(this, lit):
                return False
        for number in range(this.rows.states.size):
            if not is_row_sound(this, number):
                return False
        while ref != end_of(this.arena):
            clause = clause_at(this.arena, ref)
            lits = literals_of(clause)
            ref = next_clause(this.arena, ref)
            if clause.flags & UNWATCHED or is_sound_pair(this, lits[0], lits[1]):
                continue
            settled = False
            for index in range(clause.size):
                settled |= is_fact(this, lits[index])
            if not settled:
                return False
        return True

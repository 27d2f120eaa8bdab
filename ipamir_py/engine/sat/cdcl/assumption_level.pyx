from libc.stdint cimport int8_t, uint64_t

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, SCAN_SHARE, negate, var_of
from ipamir_py.engine.base.stop cimport (
    Stop, is_stopped_after, is_stopped_after_many, long_step, user_stopped)
from ipamir_py.engine.sat.cdcl.arena cimport (
    ASSUMPTION_LEVEL, BY_ROW, IN_ARENA, ROOT_LEVEL, Assignment, Clause, clause_at, literals_of)
from ipamir_py.engine.sat.cdcl.trail cimport (
    HUGE_CLAUSE, Span, antecedents, assign, assign_by_ternary, find_unwatched, implication_level,
    is_propagated, level_of, propagate_again, unassign, unassign_among_many, uncount_assumed)
from ipamir_py.engine.sat.cdcl.watches cimport WatchList, add_watch, binaries_of, remove_watch
from ipamir_py.engine.sat.propagators.rows cimport Rows, is_in_rows

cdef enum:
    CLEAR_SHARE = 16  # dropping more than one in so many of the level's literals clears it all
    LISTED = 2  # in place of the value 1, while the trail is being compacted


cdef inline bint is_implied_by(Trail* trail, Lit lit, Reason reason) noexcept nogil:
    return trail.values[lit] > 0 and trail.assignments[var_of(lit)].reason == reason


cdef inline bint is_implied_through(Trail* trail, Lit lit, Lit cause) noexcept nogil:
    """By a short clause that holds `cause`."""
    return is_implied_by(trail, lit, cause) or (
        trail.values[lit] > 0 and trail.assignments[var_of(lit)].second == cause)


cdef inline void imply_by_short_clause(Trail* trail, Lit lit) noexcept nogil:
    """If one of them is unit."""
    cdef WatchList* entry = &trail.table.lists[lit]
    cdef Lit first, second
    trail.context.stop.ticks += (entry.binary_count + entry.ternary_count) >> 3
    for index in range(entry.binary_count):
        first = binaries_of(entry)[index]
        if trail.values[first] < 0:
            assign(trail, lit, level_of(trail, first), first)
            return
    for index in range(entry.ternary_count):
        first, second = entry.others[2 * index], entry.others[2 * index + 1]
        if trail.values[first] < 0 and trail.values[second] < 0:
            assign_by_ternary(trail, lit, max(level_of(trail, first), level_of(trail, second)),
                              first, second)
            return


cdef inline bint is_assumed(AssumptionLevel* state, Lit lit) noexcept nogil:
    return state.assumed[0][lit] > 0


cdef inline bint is_root(Trail* trail, Lit lit) noexcept nogil:
    return is_implied_by(trail, lit, NONE) and level_of(trail, lit) == ASSUMPTION_LEVEL


cdef inline bint try_to_assign(AssumptionLevel* state, Lit lit) noexcept nogil:
    """False if it is still assumed, but false."""
    cdef Trail* trail = state.trail
    if not is_assumed(state, lit):
        return True
    state.bare = False
    if trail.values[lit] == 0:
        assign(trail, lit, ASSUMPTION_LEVEL, NONE)
    elif trail.values[lit] > 0:
        # With no reason, so that cores stop here.
        trail.assignments[var_of(lit)] = Assignment(level_of(trail, lit), NONE, NONE, 0)
    return trail.values[lit] > 0


cdef inline void clear_literal(AssumptionLevel* state, Lit lit) noexcept nogil:
    if state.trail.values[lit] > 0 and level_of(state.trail, lit) == ASSUMPTION_LEVEL:
        unassign_among_many(state.trail, lit)
        uncount_assumed(state.trail, lit)
        if is_assumed(state, lit):
            state.pending.push(lit)


cdef inline void release_if_by_row(AssumptionLevel* state, Lit lit, uint32_t number) noexcept nogil:
    if (is_implied_by(state.trail, lit, BY_ROW)
            and state.trail.rows.variables[var_of(lit)].row == number):
        state.release(lit)


cdef inline void release_by_rows(AssumptionLevel* state, Lit was_true) noexcept nogil:
    """All that its rows implied, whether or not they needed it."""
    cdef Rows* rows = &state.trail.rows
    for index in range(rows.watches[was_true].size):
        number = rows.watches[was_true][index].row
        if not rows.states[number].implies_under_assumptions:
            continue
        rows.states[number].implies_under_assumptions = False
        row = rows.stored.at(number)
        state.trail.context.stop.ticks += row.size // 2
        for term in row:
            release_if_by_row(state, negate(term.lit), number)
        if row.relax_lit != NONE:
            release_if_by_row(state, row.relax_lit, number)


cdef cppclass AssumptionLevel:
    void start(Trail* trail, Vec[uint8_t]* assumed) noexcept nogil:
        this.trail = trail
        this.assumed = assumed
        this.bare = True

    bint release_dropped() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint32_t size = trail.lits.size - this.settled
        cdef uint32_t few = max(size // CLEAR_SHARE, 1u)
        cdef uint32_t kept = 0
        cdef uint32_t undone = 0
        check(trail.level == ASSUMPTION_LEVEL, "assumptions are released at the assumption level")
        for lit in this.dropped:
            if is_root(trail, lit) and not is_assumed(this, lit):
                this.dropped[kept] = lit
                kept += 1
                if kept > few:
                    this.dropped.clear()
                    this.clear()
                    return not is_stopped_after_many(&trail.context.stop, size)
        this.dropped.truncate(kept)
        if kept:
            while not this.index_dependents():
                if user_stopped(&trail.context.stop):
                    return False
            for lit in this.dropped:
                if trail.values[lit]:
                    this.release(lit)
            this.release_dependents()
            undone = size if this.bare else this.released.size
            while this.released.size:
                this.repair_watches(this.released.pop())
            if 2 * trail.stale > trail.lits.size - this.settled:
                this.compact()
        this.dropped.clear()
        return not is_stopped_after_many(&trail.context.stop, undone)

    Lit assign_pending() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Stop* stop = &trail.context.stop
        cdef size_t enough = <size_t>trail.lits.size + this.contradicted.size + long_step(stop)
        cdef uint32_t read = 0
        check(trail.level == ASSUMPTION_LEVEL, "assumptions are assigned at the assumption level")
        if this.bare and is_propagated(trail) and trail.stale == 0:
            this.settled = trail.head
        for lit in this.pending:
            # What is true already does not count, so that a list that is sent again gets further.
            if trail.lits.size + this.contradicted.size > enough and is_stopped_after(stop, 4):
                break
            read += 1
            if not try_to_assign(this, lit):
                this.contradicted.push(lit)
        stop.ticks += read
        this.pending.erase(0, read)
        while this.contradicted.size:
            if not try_to_assign(this, this.contradicted.last()):
                return this.contradicted.last()
            this.contradicted.pop()
        return NONE

    void add_fact(Lit lit) noexcept nogil:
        cdef Trail* trail = this.trail
        check(trail.values[lit] >= 0 or level_of(trail, lit) == ASSUMPTION_LEVEL,
              "facts are consistent")
        if trail.values[lit] > 0:
            trail.assignments[var_of(lit)] = Assignment(ROOT_LEVEL, NONE, NONE, 0)
            trail.fact_count += 1
            propagate_again(trail, lit)
            return
        while trail.values[lit] < 0 and not this.index_dependents():
            if user_stopped(&trail.context.stop):
                this.clear()
        if trail.values[lit] < 0:
            this.release(negate(lit))
            this.release_dependents()
        assign(trail, lit, ROOT_LEVEL, NONE)
        while this.released.size:
            this.repair_watches(this.released.pop())

    void clear() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint32_t size = trail.lits.size - this.settled
        trail.context.stop.ticks += size
        if size > max(long_step(&trail.context.stop), trail.values.size // SCAN_SHARE):
            for lit in range(trail.values.size):
                clear_literal(this, lit)
        else:
            for index in range(this.settled, trail.lits.size):
                clear_literal(this, trail.lits[index])
        trail.head = this.settled
        this.compact()
        this.bare = True

    void compact() noexcept nogil:
        # Of a literal listed twice the later entry stays, as it may await propagation.
        cdef Trail* trail = this.trail
        cdef uint32_t size = trail.lits.size
        cdef uint32_t write = size
        cdef uint32_t waiting = 0
        for index in reversed(range(this.settled, size)):
            lit = trail.lits[index]
            if trail.values[lit] == 1:
                trail.values[lit] = LISTED
                write -= 1
                trail.lits[write] = lit
                waiting += index >= trail.head
        for index in range(size - write):
            lit = trail.lits[write + index]
            trail.lits[this.settled + index] = lit
            trail.values[lit] = 1
        trail.lits.truncate(this.settled + size - write)
        trail.head = trail.lits.size - waiting
        trail.stale = 0
        trail.unchanged_since_model = min(trail.unchanged_since_model, this.settled)
        trail.unchanged_since_bound = trail.unchanged_since_propagator = 0
        this.forget_dependents()

    void forget_dependents() noexcept nogil:
        if this.dependents.size:
            this.first_dependent.fill(NONE)
        this.dependents.clear()
        this.broad.clear()
        this.indexed = 0
        this.dependent_limit = 0

    bint index_dependents() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Reason reason
        cdef Span causes
        if 0 < this.dependent_limit < this.dependents.size:
            this.forget_dependents()
        cdef uint64_t enough = <uint64_t>this.dependents.size + long_step(&trail.context.stop)
        this.first_dependent.grow_with(trail.assignments.size, NONE)
        for index in range(max(this.indexed, this.settled), trail.lits.size):
            if this.dependents.size > enough:
                this.indexed = index
                return False
            lit = trail.lits[index]
            reason = trail.assignments[var_of(lit)].reason
            if trail.values[lit] <= 0 or not IN_ARENA <= reason < BY_ROW:
                continue
            causes = antecedents(trail, var_of(lit))
            if causes.size > HUGE_CLAUSE:
                this.broad.push(Dependent(lit, reason, NONE))
                continue
            trail.context.stop.ticks += causes.size
            for position in range(causes.size):
                cause = var_of(causes.lits[position])
                if cause != var_of(lit) and trail.assignments[cause].level == ASSUMPTION_LEVEL:
                    this.dependents.push(Dependent(lit, reason, this.first_dependent[cause]))
                    this.first_dependent[cause] = this.dependents.size - 1
        this.indexed = trail.lits.size
        if this.dependent_limit == 0:
            this.dependent_limit = 2 * this.dependents.size + 4 * trail.assignments.size
        return True

    void release(Lit lit) noexcept nogil:
        check(this.trail.values[lit] > 0 and level_of(this.trail, lit) == ASSUMPTION_LEVEL,
              "only what the assumptions imply is released")
        unassign(this.trail, lit)
        uncount_assumed(this.trail, lit)
        this.trail.stale += 1
        this.trail.unchanged_since_bound = this.trail.unchanged_since_propagator = 0
        this.released.push(lit)
        if is_assumed(this, lit):
            this.pending.push(lit)

    void release_dependents() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint32_t most = max(trail.lits.size // CLEAR_SHARE, 4 * long_step(&trail.context.stop))
        cdef uint32_t done = 0
        cdef uint32_t link
        cdef WatchList* entry
        for dependent in this.broad:
            if is_implied_by(trail, dependent.lit, dependent.reason):
                this.release(dependent.lit)
        this.broad.clear()
        while done < this.released.size:
            if this.released.size > most:
                this.released.clear()
                this.clear()
                return
            cause = negate(this.released[done])
            done += 1
            entry = &trail.table.lists[cause]
            trail.context.stop.ticks += 3 + ((entry.ternary_count + entry.binary_count) >> 2)
            for index in range(2 * <size_t>entry.ternary_count + entry.binary_count):
                if is_implied_through(trail, entry.others[index], cause):
                    this.release(entry.others[index])
            if is_in_rows(&trail.rows, cause):
                release_by_rows(this, negate(cause))
            link = this.first_dependent[var_of(cause)]
            this.first_dependent[var_of(cause)] = NONE
            while link != NONE:
                dependent = this.dependents[link]
                link = dependent.next
                if is_implied_by(trail, dependent.lit, dependent.reason):
                    this.release(dependent.lit)

    void repair_watches(Lit was_true) noexcept nogil:
        # Clauses that it satisfied may now be unit, though none of their watches has changed.
        cdef Trail* trail = this.trail
        cdef const int8_t* values = trail.values.data
        cdef WatchList* entry = &trail.table.lists[was_true]
        cdef Clause* clause
        cdef Lit* lits
        cdef Lit* replacement
        trail.context.stop.ticks += 1 + entry.watch_count
        if values[was_true] == 0:
            imply_by_short_clause(trail, was_true)
        for index in range(entry.watch_count):
            if values[was_true] > 0:
                return
            ref = entry.watches[index].clause
            clause = clause_at(trail.arena, ref)
            lits = literals_of(clause)
            other = lits[0] ^ lits[1] ^ was_true
            if values[other] >= 0:
                continue
            replacement = find_unwatched(clause, values)
            if replacement != NULL:
                lits[0] = was_true
                lits[1] = replacement[0]
                replacement[0] = other
                remove_watch(&trail.table, other, ref)
                add_watch(&trail.table, lits[1], was_true, ref)
            elif values[was_true] == 0:
                assign(trail, was_true, implication_level(trail, clause, was_true), ref)
            else:
                propagate_again(trail, negate(other))

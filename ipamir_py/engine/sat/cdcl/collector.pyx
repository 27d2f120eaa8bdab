from libc.string cimport memmove

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, is_stopped_now, long_step
from ipamir_py.engine.sat.cdcl.arena cimport (
    ASSUMPTION_LEVEL, GARBAGE, HEADER_WORDS, IN_ARENA, UNWATCHED, Clause, clause_at, literals_of,
    next_clause)
from ipamir_py.engine.sat.cdcl.watches cimport Watch, WatchList

cdef enum:
    WORDS_PER_STEP = 8


cdef inline void note_user(Collector* collector, Var variable) noexcept nogil:
    if not collector.is_user[variable]:
        collector.is_user[variable] = True
        collector.users.push(variable)


cdef inline Clause* reason_in_stretch(Collector* collector, Var variable) noexcept nogil:
    cdef Trail* trail = collector.trail
    cdef Reason reason = trail.assignments[variable].reason
    if trail.values[positive(variable)] and collector.first <= reason < collector.end:
        return clause_at(trail.arena, reason)
    return NULL


cdef inline void rename_watches(Collector* collector, WatchList* entry) noexcept nogil:
    cdef uint32_t kept = 0
    cdef Clause* clause
    cdef Watch watch
    for index in range(entry.watch_count):
        watch = entry.watches[index]
        if collector.first <= watch.clause < collector.end:
            clause = clause_at(collector.trail.arena, watch.clause)
            if clause.flags & GARBAGE:
                continue
            watch.clause = clause.resume
        entry.watches[kept] = watch
        kept += 1
    entry.watch_count = kept


cdef cppclass Collector:
    bint run() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Stop* stop = &trail.context.stop
        check(trail.level == ASSUMPTION_LEVEL, "clauses move only at the assumption level")
        this.is_user.grow(trail.assignments.size)
        while this.read < trail.arena.size:
            this.choose_stretch()
            if this.first != this.end:
                this.find_users()
                this.choose_names()
                this.rename()
                this.move_clauses()
            if is_stopped_now(stop):
                return False
        trail.arena.truncate(this.kept)
        this.kept = this.read = 0
        return True

    void choose_stretch() noexcept nogil:
        cdef Vec[uint32_t]* arena = &this.trail.arena
        cdef size_t words = max(WORDS_PER_STEP * <size_t>long_step(&this.trail.context.stop),
                                this.trail.lits.size // 4)  # each stretch may read the trail
        cdef size_t limit = min(this.read + words, arena.size)
        while (this.kept == this.read < limit
               and not clause_at(arena[0], IN_ARENA + this.read).flags & GARBAGE):
            this.kept = this.read = next_clause(arena[0], IN_ARENA + this.read) - IN_ARENA
        this.first = this.end = IN_ARENA + this.read
        while this.end - IN_ARENA < limit:
            this.end = next_clause(arena[0], this.end)

    void find_users() noexcept nogil:
        # A clause is the reason of one of its watches, but an explanation may be that of anything.
        cdef Trail* trail = this.trail
        cdef Reason ref = this.first
        cdef bint has_explanation = False
        cdef Clause* clause
        while ref != this.end:
            clause = clause_at(trail.arena, ref)
            ref = next_clause(trail.arena, ref)
            if clause.flags & UNWATCHED:
                has_explanation = True
            else:
                note_user(this, var_of(literals_of(clause)[0]))
                note_user(this, var_of(literals_of(clause)[1]))
        if has_explanation:
            for lit in trail.lits:
                if reason_in_stretch(this, var_of(lit)) != NULL:
                    note_user(this, var_of(lit))

    void choose_names() noexcept nogil:
        cdef Reason ref = this.first
        cdef Clause* clause
        for variable in this.users:
            clause = reason_in_stretch(this, variable)
            if clause != NULL:
                clause.flags &= ~GARBAGE
        while ref != this.end:
            clause = clause_at(this.trail.arena, ref)
            ref = next_clause(this.trail.arena, ref)
            if not clause.flags & GARBAGE:
                clause.resume = IN_ARENA + this.kept
                this.kept += HEADER_WORDS + clause.size

    void rename() noexcept nogil:
        cdef Trail* trail = this.trail
        for variable in this.users:
            this.is_user[variable] = False
            rename_watches(this, &trail.table.lists[positive(variable)])
            rename_watches(this, &trail.table.lists[negate(positive(variable))])
            clause = reason_in_stretch(this, variable)
            if clause != NULL:
                trail.assignments[variable].reason = clause.resume
        trail.context.stop.ticks += 2 * this.users.size
        this.users.clear()

    void move_clauses() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Reason ref = this.first
        cdef Clause* clause
        while ref != this.end:
            clause = clause_at(trail.arena, ref)
            ref = next_clause(trail.arena, ref)
            if not clause.flags & GARBAGE:
                target = clause_at(trail.arena, clause.resume)
                clause.resume = 2
                if clause.flags & UNWATCHED:
                    clause.flags |= GARBAGE
                memmove(target, clause, (HEADER_WORDS + clause.size) * sizeof(uint32_t))
        this.read = this.end - IN_ARENA
        check(this.kept <= this.read, "clauses only move down")
        if this.kept < this.read:
            clause_at(trail.arena, IN_ARENA + this.kept)[0] = Clause(
                this.read - this.kept - HEADER_WORDS, 2, 0, UNWATCHED | GARBAGE, 0)

from libc.math cimport sqrt
from libc.stdint cimport uint32_t
from libc.string cimport memmove

from ipamir_py.engine.base.containers cimport Ranked, Vec, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, var_of
from ipamir_py.engine.sat.arena cimport (
    GARBAGE,
    HEADER_WORDS,
    IN_ARENA,
    LEARNT,
    UNWATCHED,
    Clause,
    Reason,
    clause_at,
    end_of,
    literals_of,
    next_clause,
)
from ipamir_py.engine.sat.trail cimport Assignment, is_fact
from ipamir_py.engine.sat.watches cimport Watch, WatchList, partners_of


cdef inline bint is_settled(Trail* trail, Clause* clause) noexcept nogil:
    for index in range(clause.size):
        if is_fact(trail, literals_of(clause)[index]):
            return True
    return False


cdef inline bint has_arena_reason(Trail* trail, uint32_t variable) noexcept nogil:
    cdef Assignment assignment = trail.assignments[variable]
    return trail.values[2 * variable] != 0 and IN_ARENA <= assignment.reason < NONE


cdef inline void rename_watches(Trail* trail, WatchList* entry) noexcept nogil:
    cdef uint32_t kept = 0
    cdef Clause* clause
    for index in range(entry.watch_count):
        clause = clause_at(trail.arena, entry.watches[index].clause)
        if not clause.flags & GARBAGE:
            entry.watches[kept] = Watch(entry.watches[index].blocker, clause.resume)
            kept += 1
    entry.watch_count = kept


cdef inline void drop_settled_short_clauses(Trail* trail, WatchList* entry) noexcept nogil:
    cdef Lit* partners = partners_of(entry)
    cdef Lit* write = entry.others
    for index in range(entry.pair_count):
        first, second = entry.others[2 * index], entry.others[2 * index + 1]
        if not (is_fact(trail, first) or is_fact(trail, second)):
            write[0], write[1] = first, second
            write += 2
    entry.pair_count = (write - entry.others) // 2
    for index in range(entry.partner_count):
        if not is_fact(trail, partners[index]):
            write[0] = partners[index]
            write += 1
    entry.partner_count = write - partners_of(entry)


cdef cppclass Reduction:
    void start(Trail* trail) noexcept nogil:
        this.trail = trail

    bint is_due(uint64_t conflicts) noexcept nogil:
        cdef double interval = this.trail.context.options.reduce_interval
        return conflicts - this.last_conflicts >= interval * sqrt(1 + 0.25 * this.rounds)

    void run(uint64_t conflicts) noexcept nogil:
        this.rounds += 1
        this.last_conflicts = conflicts
        this.trail.context.stop.ticks += this.trail.arena.size // 2 + this.trail.values.size
        this.mark_garbage()
        this.collect()

    void mark_garbage() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Vec[Ranked] candidates
        cdef Reason name = IN_ARENA
        cdef Clause* clause
        while name != end_of(trail.arena):
            clause = clause_at(trail.arena, name)
            if clause.flags & GARBAGE or is_settled(trail, clause):
                clause.flags |= GARBAGE
            elif clause.grace:
                clause.grace -= 1
            elif clause.flags & LEARNT:
                candidates.push(ranked((<uint64_t>clause.glue << 32) + clause.size, name))
            name = next_clause(trail.arena, name)
        candidates.sort()
        for index in range(candidates.size // 4, candidates.size):
            clause_at(trail.arena, candidates[index].item).flags |= GARBAGE
            trail.context.statistics.clauses_deleted += 1
        for lit in trail.lits:
            if has_arena_reason(trail, var_of(lit)):
                clause_at(trail.arena, trail.assignments[var_of(lit)].reason).flags &= ~GARBAGE

    void collect() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Reason name = IN_ARENA
        cdef Reason new_name = IN_ARENA
        cdef Clause* clause
        cdef uint32_t words
        while name != end_of(trail.arena):
            clause = clause_at(trail.arena, name)
            if not clause.flags & GARBAGE:
                clause.resume = new_name
                new_name += HEADER_WORDS + clause.size
            name = next_clause(trail.arena, name)
        for lit in range(trail.values.size):
            rename_watches(trail, &trail.table.lists[lit])
            drop_settled_short_clauses(trail, &trail.table.lists[lit])
        for variable in range(trail.assignments.size):
            if has_arena_reason(trail, variable):
                clause = clause_at(trail.arena, trail.assignments[variable].reason)
                trail.assignments[variable].reason = clause.resume
        name = IN_ARENA
        while name != end_of(trail.arena):
            clause = clause_at(trail.arena, name)
            words = HEADER_WORDS + clause.size
            name += words
            if not clause.flags & GARBAGE:
                target = clause_at(trail.arena, clause.resume)
                clause.resume = 2
                if clause.flags & UNWATCHED:
                    clause.flags |= GARBAGE
                memmove(target, clause, words * sizeof(uint32_t))
        trail.arena.truncate(new_name - IN_ARENA)

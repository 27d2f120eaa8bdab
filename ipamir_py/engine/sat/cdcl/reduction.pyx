from libc.math cimport sqrt

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.sat.cdcl.arena cimport (
    GARBAGE, IN_ARENA, LEARNT, Clause, clause_at, end_of, literals_of, next_clause)
from ipamir_py.engine.sat.cdcl.logging cimport log_deletion
from ipamir_py.engine.sat.cdcl.trail cimport HUGE_CLAUSE, is_fact
from ipamir_py.engine.sat.cdcl.watches cimport WatchList, binaries_of


cdef enum:
    URGENT_GROWTH = 1 << 24  # words


cdef inline bint is_settled(Trail* trail, Clause* clause) noexcept nogil:
    for index in range(clause.size):
        if is_fact(trail, literals_of(clause)[index]):
            return True
    return False


cdef inline void drop_settled_short_clauses(Trail* trail, WatchList* entry) noexcept nogil:
    cdef Lit* binaries = binaries_of(entry)
    cdef Lit* write = entry.others
    for index in range(entry.ternary_count):
        first, second = entry.others[2 * index], entry.others[2 * index + 1]
        if not (is_fact(trail, first) or is_fact(trail, second)):
            write[0], write[1] = first, second
            write += 2
    entry.ternary_count = (write - entry.others) // 2
    for index in range(entry.binary_count):
        if not is_fact(trail, binaries[index]):
            write[0] = binaries[index]
            write += 1
    entry.binary_count = write - binaries_of(entry)


cdef inline double leniency(Reduction* reduction) noexcept nogil:
    """It grows without end, so that every proof finds room at last."""
    return sqrt(1 + 0.25 * reduction.rounds)


cdef cppclass Reduction:
    void start(Trail* trail) noexcept nogil:
        this.trail = trail
        this.collector.trail = trail

    bint is_due(uint64_t conflicts) noexcept nogil:
        cdef double interval = this.trail.context.options.reduce_interval
        return (this.stage != RESTING
                or conflicts - this.last_conflicts >= interval * leniency(this))

    bint is_urgent() noexcept nogil:
        return (this.trail.arena.size
                > 2.0 * this.last_arena_size + <double>URGENT_GROWTH * leniency(this))

    void run(uint64_t conflicts) noexcept nogil:
        cdef Trail* trail = this.trail
        if this.stage == RESTING:
            this.stage = JUDGING_CLAUSES
            this.rounds += 1
            this.has_new_facts = trail.fact_count != this.last_fact_count
            this.last_fact_count = trail.fact_count
            this.next_judged = IN_ARENA
            this.next_pruned = 0
            trail.context.stop.ticks += trail.arena.size // 2
        if this.stage == JUDGING_CLAUSES and this.judge_clauses():
            this.stage = COLLECTING
        if this.stage == COLLECTING and this.collector.run():
            this.stage = PRUNING_SHORT_CLAUSES
        if this.stage == PRUNING_SHORT_CLAUSES and this.prune_short_clauses():
            this.stage = RESTING
            this.last_conflicts = conflicts
            this.last_arena_size = trail.arena.size

    bint judge_clauses() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Clause* clause
        while this.next_judged != end_of(trail.arena):
            clause = clause_at(trail.arena, this.next_judged)
            if clause.flags & GARBAGE or (this.has_new_facts and is_settled(trail, clause)):
                clause.flags |= GARBAGE
            elif clause.used and clause.size <= HUGE_CLAUSE:
                clause.used -= 1
            elif clause.flags & LEARNT:
                this.candidates.push(
                    ranked((<uint64_t>clause.glue << 32) + clause.size, this.next_judged))
            this.next_judged = next_clause(trail.arena, this.next_judged)
            if is_stopped_after(&trail.context.stop, clause.size):
                return False
        this.candidates.sort()
        for index in range(this.candidates.size // 4, this.candidates.size):
            clause_at(trail.arena, this.candidates[index].item).flags |= GARBAGE
            log_deletion(trail, clause_at(trail.arena, this.candidates[index].item))
            trail.context.statistics.clauses_deleted += 1
        this.candidates.release()
        return True

    bint prune_short_clauses() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef WatchList* entry
        while this.has_new_facts and this.next_pruned < trail.values.size:
            entry = &trail.table.lists[this.next_pruned]
            this.next_pruned += 1
            drop_settled_short_clauses(trail, entry)
            trail.context.stop.ticks += 1
            if is_stopped_after(&trail.context.stop, entry.ternary_count + entry.binary_count):
                return False
        return True

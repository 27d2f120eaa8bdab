# Copies the clauses that are not learnt out of the watch lists and the arena.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.sat.cdcl.arena cimport (
    GARBAGE, IN_ARENA, LEARNT, Clause, Reason, clause_at, end_of, literals_of, next_clause)
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.sat.cdcl.watches cimport WatchList, binaries_of


cdef inline void copy_if_open(
    Trail* trail, const Lit* lits, uint32_t size, ClauseList* clauses, Vec[Lit]& free
) noexcept nogil:
    cdef uint32_t index
    free.clear()
    trail.context.stop.ticks += 1 + size // 4
    for index in range(size):
        if trail.values[lits[index]] > 0:
            return
        if trail.values[lits[index]] == 0:
            free.push(lits[index])
    clauses.add(free.data, free.size)


cdef inline bint copy_short_clauses(Trail* trail, ClauseList* clauses) noexcept nogil:
    """Each is listed under all of its literals, and is taken at the least."""
    cdef Vec[uint32_t] learnt_copies  # by partner
    cdef Vec[Ranked]* learnt = &trail.learnt_binaries
    cdef Vec[Lit] free
    cdef uint32_t read = 0
    cdef uint32_t first, index
    cdef WatchList* entry
    cdef Lit lit
    cdef Lit[3] lits
    learnt.sort()
    learnt_copies.grow(trail.values.size)
    for lit in range(trail.values.size):
        entry = &trail.table.lists[lit]
        lits[0] = lit
        for index in range(entry.ternary_count):
            lits[1], lits[2] = entry.others[2 * index], entry.others[2 * index + 1]
            if lit < min(lits[1], lits[2]):
                copy_if_open(trail, lits, 3, clauses, free)
        first = read
        while read < learnt.size and learnt[0][read].key == lit:
            learnt_copies[learnt[0][read].item] += 1
            read += 1
        for index in range(entry.binary_count):
            lits[1] = binaries_of(entry)[index]
            if learnt_copies[lits[1]]:
                learnt_copies[lits[1]] -= 1
            elif lit < lits[1]:
                copy_if_open(trail, lits, 2, clauses, free)
        for index in range(first, read):
            learnt_copies[learnt[0][index].item] = 0
        trail.context.stop.ticks += 1
        if user_stopped(&trail.context.stop):
            return False
    return True


cdef inline bint copy_given_clauses(Trail* trail, ClauseList* clauses) noexcept nogil:
    """What the present assignment leaves of them. False if it was stopped."""
    cdef Reason ref = IN_ARENA
    cdef Clause* clause
    cdef Vec[Lit] free
    if not copy_short_clauses(trail, clauses):
        return False
    while ref != end_of(trail.arena):
        clause = clause_at(trail.arena, ref)
        ref = next_clause(trail.arena, ref)
        if not clause.flags & (LEARNT | GARBAGE):
            copy_if_open(trail, literals_of(clause), clause.size, clauses, free)
            if user_stopped(&trail.context.stop):
                return False
    return True

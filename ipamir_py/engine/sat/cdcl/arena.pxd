# Clauses of four or more literals, and learnt ones of three, live in one block of words and are
# named by their offset.
from libc.stdint cimport uint8_t, uint16_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec, limit_reached
from ipamir_py.engine.base.literals cimport Lit

# Why a literal is true: NONE for a decision or an assumption, another literal of a short
# clause, BY_ROW, or IN_ARENA plus a clause's offset.
ctypedef uint32_t Reason


cdef extern from *:
    const uint32_t IN_ARENA "0x80000000u"
    const uint32_t BY_ROW "0xFFFFFFFEu"


cdef enum:
    HEADER_WORDS = 3

cdef enum:
    ROOT_LEVEL = 0  # the level of what the constraints alone imply
    ASSUMPTION_LEVEL = 1  # the level of all assumptions and their consequences; decisions lie above


cdef struct Assignment:
    uint32_t level
    Reason reason
    Lit second  # the rest of the reason, if that is a short clause of three; else NONE
    uint32_t position  # on the trail; right only above the assumption level


cdef enum ClauseFlag:
    LEARNT = 1
    GARBAGE = 2  # still true, and perhaps still watched, until the next collection
    VIVIFIED = 4
    UNWATCHED = 8  # an explanation from a bound on the objective; it lacks the literals it implies


cdef struct Clause:  # followed by its literals, of which the first two are watched
    uint32_t size
    uint32_t resume  # where the last search for a watch ended; during collection, the new name
    uint16_t glue
    uint8_t flags
    uint8_t used  # reductions that it survives without being used


cdef inline Clause* clause_at(Vec[uint32_t]& arena, Reason ref) noexcept nogil:
    return <Clause*>&arena[ref - IN_ARENA]


cdef inline Lit* literals_of(Clause* clause) noexcept nogil:
    return <Lit*>(clause + 1)


cdef inline Reason next_clause(Vec[uint32_t]& arena, Reason ref) noexcept nogil:
    return ref + HEADER_WORDS + clause_at(arena, ref).size


cdef inline Reason end_of(Vec[uint32_t]& arena) noexcept nogil:
    return IN_ARENA + arena.size


cdef inline Reason allocate(
    Vec[uint32_t]& arena, const Lit* lits, uint32_t size, uint8_t flags
) noexcept nogil:
    cdef Reason ref = end_of(arena)
    if <size_t>arena.size + size + HEADER_WORDS >= IN_ARENA - 1:
        limit_reached("over the limit of 2^31 words of long clauses in the SAT oracle")
    arena.grow(arena.size + HEADER_WORDS)
    arena.extend(lits, size)
    clause_at(arena, ref)[0] = Clause(size, 2, 0, flags, 0)
    return ref

from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var, negate, positive
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex

# A clause's state is one word, so that falsifying a literal is one subtraction. The low half
# counts the literals that are not false, and the high half is their sum: a unit names itself.
cdef extern from *:
    const uint64_t CLOSED "0x80000000ull"  # in the low half: the clause is satisfied or dropped


cdef struct Occurrences:
    uint32_t first  # in `Formula.occurrences`
    uint32_t live  # every open clause of the literal is among so many from there


cdef struct Shrinking:
    Lit lit
    uint32_t live  # as it was before


cdef struct Checkpoint:
    uint32_t assigned
    uint32_t closed
    uint32_t shrunk


# What is left of the hard clauses under a partial assignment. It counts instead of watching,
# because splitting and look-ahead both need to know exactly which clauses are open.
cdef cppclass Formula:
    OccurrenceIndex* index
    Vec[uint8_t] weighted  # by literal: making it true may cost something
    Vec[int8_t] values  # by literal: 1, -1, or 0 while unassigned
    Vec[uint64_t] states  # by clause
    Vec[Occurrences] lists  # by literal
    Vec[uint32_t] occurrences  # a copy of the index's, since `shrink` reorders them

    Vec[Lit] trail
    uint32_t propagated  # so much of the trail shows in `states`
    Vec[uint32_t] closed
    Vec[Shrinking] shrinkings
    uint64_t work  # memory accesses not yet charged to the clock

    # Loading: start, then take in the next literal until that returns False. Unit clauses end up
    # assigned. The clauses must be satisfiable.
    void start(OccurrenceIndex* index, Vec[uint8_t]& weighted) noexcept nogil
    bint load_next_literal() noexcept nogil

    bint propagate() noexcept nogil  # False on a conflict
    void restore(Checkpoint checkpoint) noexcept nogil


cdef inline Checkpoint checkpoint_of(Formula* formula) noexcept nogil:
    return Checkpoint(formula.trail.size, formula.closed.size, formula.shrinkings.size)


cdef inline bint is_assigned(Formula* formula, Var variable) noexcept nogil:
    return formula.values[positive(variable)] != 0


cdef inline bint is_weighted(Formula* formula, Var variable) noexcept nogil:
    return formula.weighted[positive(variable)] | formula.weighted[negate(positive(variable))]


cdef inline uint32_t* clauses_of(Formula* formula, Lit lit) noexcept nogil:
    return formula.occurrences.data + formula.lists[lit].first


cdef inline uint32_t degree(Formula* formula, Var variable) noexcept nogil:
    return formula.lists[positive(variable)].live + formula.lists[negate(positive(variable))].live


cdef inline void assign(Formula* formula, Lit lit) noexcept nogil:
    formula.values[lit] = 1
    formula.values[negate(lit)] = -1
    formula.trail.push_reserved(lit)


cdef inline void close_clauses(Formula* formula, Lit lit) noexcept nogil:
    cdef uint32_t* clauses = clauses_of(formula, lit)
    cdef uint64_t* states = formula.states.data
    cdef uint32_t* end = formula.closed.end()
    cdef uint64_t state
    for index in range(formula.lists[lit].live):
        state = states[clauses[index]]
        states[clauses[index]] = state | CLOSED
        end[0] = clauses[index]
        end += not (state & CLOSED)  # no branch: it could not be predicted
    formula.closed.size = end - formula.closed.data
    formula.work += formula.lists[lit].live


cdef inline uint32_t shrink(Formula* formula, Lit lit) noexcept nogil:
    """Leaves only open clauses in the live part of the list, and returns their number."""
    cdef uint32_t* clauses = clauses_of(formula, lit)
    cdef uint64_t* states = formula.states.data
    cdef uint32_t live = formula.lists[lit].live
    cdef uint32_t kept = 0
    cdef uint32_t clause
    for index in range(live):
        clause = clauses[index]
        clauses[index] = clauses[kept]
        clauses[kept] = clause
        kept += not (states[clause] & CLOSED)
    if kept < live:
        formula.shrinkings.push(Shrinking(lit, live))
        formula.lists[lit].live = kept
    formula.work += live + 2
    return kept

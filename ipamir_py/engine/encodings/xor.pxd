# Parity constraints as clauses: a tree of short ones, joined by new variables.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, negate, positive
from ipamir_py.engine.encodings.sink cimport ClauseSink

cdef enum:
    LONGEST_DIRECT_XOR = 4  # n literals take 2^(n - 1) clauses


cdef inline void forbid_even(const Lit* lits, uint32_t size, ClauseList* clauses) noexcept nogil:
    cdef Lit[LONGEST_DIRECT_XOR] clause
    cdef uint32_t values, index, count
    for values in range(1u << size):
        count = 0
        for index in range(size):
            count += (values >> index) & 1
            clause[index] = negate(lits[index]) if (values >> index) & 1 else lits[index]
        if count % 2 == 0:
            clauses.add(clause, size)


cdef inline void encode_xor(
    const Lit* lits, uint32_t size, ClauseSink* sink, ClauseList* clauses
) noexcept nogil:
    """An odd number of the literals are true. The sink gives only the new variables."""
    cdef Lit[LONGEST_DIRECT_XOR] gate
    cdef Vec[Lit] waiting
    cdef uint32_t first = 0
    waiting.extend(lits, size)
    while waiting.size - first > LONGEST_DIRECT_XOR:
        for index in range(LONGEST_DIRECT_XOR - 1):
            gate[index] = waiting[first]
            first += 1
        waiting.push(positive(sink.new_variable()))
        gate[LONGEST_DIRECT_XOR - 1] = negate(waiting.last())
        forbid_even(gate, LONGEST_DIRECT_XOR, clauses)
    forbid_even(waiting.data + first, waiting.size - first, clauses)

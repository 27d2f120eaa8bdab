from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, negate
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex, numbered_clause


# A clause, read as "first and second imply the head". They are equal if it is binary, and NONE
# unless it has two or three literals.
cdef struct Rule:
    Lit first
    Lit second


# Reads the clauses of two and three literals as rules.
cdef cppclass ShortClauses:
    OccurrenceIndex* index
    Stop* stop

    # What the two literals imply together, or NONE. Only `wanted` counts, unless that is NONE.
    Lit consequence(Lit first, Lit second, Lit wanted) noexcept nogil
    # The literals that each imply `head` alone; none if there are more than `limit`.
    void list_causes(Lit head, Vec[Lit]& causes, uint32_t limit) noexcept nogil


cdef inline Rule rule_for(OccurrenceIndex* index, uint32_t number, Lit head) noexcept nogil:
    cdef ClauseView clause = numbered_clause(index, number)
    cdef Lit* lits = clause.lits
    cdef uint32_t last = clause.size - 1
    cdef Rule rule
    if not 2 <= clause.size <= 3:
        return Rule(NONE, NONE)
    rule.first = negate(lits[1] if lits[0] == head else lits[0])
    rule.second = negate(lits[last - 1] if lits[last] == head else lits[last])
    return rule

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, negate
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper, internal

cdef enum:
    PROBING_TICKS = 1000000  # for all the clauses


cdef inline bint looks_like_domain(OracleWrapper* wrapper, ClauseView clause) noexcept nogil:
    """Its first literal is taken as a sample: that one excludes all the others. The oracle must be
    ready to probe."""
    cdef Vec[Lit] consequences
    cdef uint32_t index, excluded = 0
    if not wrapper.oracle.probe(internal(wrapper, clause.lits[0]), consequences):
        return False
    consequences.sort()
    for index in range(1, clause.size):
        excluded += consequences.has_sorted(negate(internal(wrapper, clause.lits[index])))
    return excluded == clause.size - 1

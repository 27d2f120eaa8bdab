from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.lp.dual_bound cimport DualBound
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# A primal heuristic: it decides the variables as the LP's point has them, the surest first, and
# leaves the rest to propagation and a few conflicts. No LP is solved on the way.
cdef cppclass Rounding:
    Vec[Lit] decisions  # the oracle's literals; empty unless it is under way
    uint32_t next
    uint64_t last_conflict  # in the oracle's count: when `next` was last put back
    uint64_t first_conflict

    void begin(DualBound* dual, OracleWrapper* wrapper, uint64_t conflicts) noexcept nogil
    Lit next_decision(Trail* trail, uint64_t conflicts) noexcept nogil  # NONE after the last
    bint has_failed(uint64_t conflicts) noexcept nogil

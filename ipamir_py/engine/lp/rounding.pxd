from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.lp.certificate cimport Certificate
from ipamir_py.engine.sat.trail cimport Trail
from ipamir_py.engine.workspace.workspace cimport Workspace


# A primal heuristic: it decides the variables as the LP's point has them, the surest first, and
# leaves the rest to propagation and a few conflicts. No LP is solved on the way.
cdef cppclass Rounding:
    Vec[Lit] decisions  # the oracle's literals; empty unless it is under way
    uint32_t next
    uint64_t last_conflict  # in the oracle's count: when `next` was last put back
    uint64_t first_conflict

    void begin(Certificate* certificate, Workspace* workspace, uint64_t conflicts) noexcept nogil
    Lit next_decision(Trail* trail, uint64_t conflicts) noexcept nogil  # NONE after the last
    bint has_failed(uint64_t conflicts) noexcept nogil

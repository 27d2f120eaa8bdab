from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.lp.effort cimport Effort
from ipamir_py.engine.lp.node cimport Node


# Rounds of cuts at one node, for as long as they raise the bound by a fair part of the gap.
cdef cppclass CutLoop:
    uint32_t rounds
    uint32_t stalled_rounds
    double last_bound
    bint is_measuring  # what the last round has gained

    void reset() noexcept nogil  # for another node
    # After LP_OPTIMAL. False if it added no cut.
    bint run_round(Node* node, Effort* effort, Cost cutoff) noexcept nogil

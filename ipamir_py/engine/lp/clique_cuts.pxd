from libc.stdint cimport uint8_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.lp.candidates cimport Candidates
from ipamir_py.engine.structure.conflict_graph cimport CliqueFinder, ConflictGraph


# Clique inequalities: of literals that exclude each other in pairs, at most one is true.
cdef cppclass CliqueCuts:
    CliqueFinder finder
    Vec[uint8_t] is_used  # by literal: it is in a cut of this round

    void separate(ConflictGraph* graph, Candidates* candidates, uint64_t ticks) noexcept nogil

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.stop cimport Stop


# An order of elimination for the vertices of a graph, by the min-fill heuristic: next comes the
# vertex whose neighbours lack the fewest edges between them.
cdef cppclass Ordering:
    Vec[Vec[uint32_t]] neighbours  # by vertex; they may be eliminated ones
    Vec[uint32_t] first_degrees
    Vec[uint64_t] scores  # the latest of each vertex; the highest goes first
    uint32_t scored  # vertices
    Vec[Ranked] heap
    Vec[uint32_t] stamps
    uint32_t stamp
    Vec[uint32_t] positions  # by vertex: in `order`, or NONE
    Vec[uint32_t] order

    void start(uint32_t vertices) noexcept nogil
    void add_clique(Vec[uint32_t]& vertices) noexcept nogil
    bint run(Stop* stop) noexcept nogil  # False if it had to yield; call it again

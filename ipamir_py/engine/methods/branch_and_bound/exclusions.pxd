from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.sat.oracle cimport Oracle

cdef enum:
    MOST_VERTICES = 2048

cdef enum Stage:
    LISTING
    PROBING
    READY
    UNSUITED  # too sparse for a colouring to say much


# A graph, as a matrix of bits, for one query. Its vertices are *savings*: the cheaper values of the
# free variables. Two are adjacent if propagating one falsifies the other.
cdef cppclass Exclusions:
    Stage stage
    Cost dearest  # the cost of a solution that makes none of them
    Vec[Lit] savings  # by vertex; once it is ready, in the order of rising degree
    Vec[Weight] gains  # likewise; 0 if propagation refutes it
    uint32_t width  # words in a row
    Vec[uint64_t] bits

    Vec[uint32_t] vertices  # by literal, while it probes: the vertex that it falsifies, or NONE
    uint32_t probed
    uint64_t arcs

    # Goes on until it must yield. The oracle has the problem's numbers, and is ready to probe.
    void build(Problem* problem, Oracle* oracle) noexcept nogil


cdef inline uint64_t* excluded_by(Exclusions* graph, uint32_t vertex) noexcept nogil:
    return graph.bits.data + vertex * graph.width

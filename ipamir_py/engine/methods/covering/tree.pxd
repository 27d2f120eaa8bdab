from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.covering.bounds cimport Bounds
from ipamir_py.engine.methods.covering.matrix cimport Matrix
from ipamir_py.engine.methods.covering.node cimport Node


cdef enum Finding:
    PAUSED  # it had to yield, or its nodes have grown
    FOUND  # the choices on the path satisfy every row
    EXHAUSTED  # no set of the matrix's columns does so within the limit


# Depth-first search for a set of columns within a limit on cost. New rows and a lower limit leave
# refuted branches refuted, so after either it goes on from the solution it last found.
cdef cppclass Tree:
    Matrix* matrix
    Stop* stop
    Bounds bounds
    Cost limit
    uint32_t rows  # of the matrix, taken in so far

    Vec[Node] nodes  # the path from the root, and spare ones
    uint32_t depth  # nodes on the path
    Vec[uint32_t] depths  # by chosen place: the index of the node that chose it
    uint64_t bytes  # that the nodes have held at most
    Vec[uint32_t] longest  # by node: the most rows it has listed

    void plant(Matrix* matrix, Stop* stop, Cost limit) noexcept nogil
    Finding search() noexcept nogil

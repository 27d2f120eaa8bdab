from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Weight
from ipamir_py.engine.methods.branch_and_bound.exclusions cimport Exclusions
from ipamir_py.engine.problem.query cimport Query


cdef struct Branch:
    Cost bound  # on what it can gain, together with the vertices that were coloured before it
    uint32_t vertex


cdef struct Node:
    Cost gain  # of the vertices on the path down to it
    uint32_t vertex  # the last of those; NONE at the root
    uint32_t first_branch  # of those that are left; a child takes the last
    uint32_t branch_count  # at first


# Look-ahead by colouring, as in clique solvers (Tomita and Seki, 2003), with weights split between
# colours (Tavares, 2016). The savings of one colour exclude each other, so at most one of them
# counts. It searches the graph alone for a set that would beat the best solution, and the auxiliary
# oracle completes that set or refuses it.
cdef cppclass Colouring:
    Query* query
    Exclusions graph
    bint gave_up  # the graph says too little about the problem
    uint32_t refusals
    uint64_t spent  # ticks

    Vec[Node] path
    Vec[Branch] branches
    Vec[uint64_t] candidates  # a row of bits for each node of the path

    Vec[uint64_t] uncoloured  # these four are scratch
    Vec[uint64_t] fitting
    Vec[uint32_t] colour
    Vec[Weight] residuals

    void run() noexcept nogil  # in a query that has an upper bound
    double explored() noexcept nogil  # the part of the tree, if each node's branches were equal

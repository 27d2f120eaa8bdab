from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.base.stop cimport Stop

ctypedef uint32_t Node


cdef enum:
    DEAD_END = 0  # the node without a solution; no branch refers to it
    FREE = 1  # the node with a solution that makes no weighted literal true; likewise


# One value of a decision. It is followed in memory by the weighted literals that the value implies,
# and then by its children: nodes over disjoint variables, which must all be solved.
cdef struct Branch:
    Lit decision  # NONE at the root
    uint32_t literal_count
    uint32_t child_count


# The solutions of the hard clauses as a decision-DNNF circuit over the weighted literals. A node
# costs as much as its cheapest branch, and a branch as much as its literals and children together.
cdef cppclass Circuit:
    Vec[uint32_t] words  # the branches, node after node
    Vec[uint32_t] ends  # by node: where its branches end. Children come first, and the root last.
    Vec[Cost] weights  # by literal; the caller fills it
    Vec[Cost] costs  # by node, as far as the evaluation has come

    void clear() noexcept nogil  # also before the first use
    Node add_node(const uint32_t* branches, uint32_t size) noexcept nogil
    uint64_t bytes_used() noexcept nogil

    void begin_evaluation() noexcept nogil
    # False if it had to yield: call it again. Afterwards the last cost is the least of all.
    bint evaluate(Stop* stop) noexcept nogil
    # Some solution makes these decisions, and makes no weighted literal true but those in `paid`.
    void trace_cheapest(Vec[Lit]& decisions, Vec[Lit]& paid) noexcept nogil


cdef inline Lit* literals_of(Branch* branch) noexcept nogil:
    return <Lit*>(branch + 1)


cdef inline Node* children_of(Branch* branch) noexcept nogil:
    return literals_of(branch) + branch.literal_count

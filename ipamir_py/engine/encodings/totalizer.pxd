from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.proof.buffer cimport Label

ctypedef uint32_t Tree


cdef struct TotalizerNode:
    Tree left  # NONE in a leaf
    Tree right
    uint32_t leaves
    uint32_t first_output  # in `outputs`
    uint32_t encoded  # outputs that exist so far
    uint32_t room  # places reserved for outputs
    Label form  # the sum of its leaves, once a proof needs it


# A forest of iterative totalizers (Martins, Joshi, Manquinho and Lynce, 2014). Shaping a tree
# emits nothing. Asking for an output emits the clauses that it still lacks, and no others.
cdef cppclass Totalizer:
    ClauseSink* sink
    Stop* stop  # NULL if nothing stops it
    Vec[TotalizerNode] nodes
    Vec[Lit] outputs

    void start(ClauseSink* sink) noexcept nogil
    Tree build(const Lit* inputs, uint32_t count) noexcept nogil  # count >= 1
    Tree merge(Tree left, Tree right) noexcept nogil
    # A literal that is implied when `count` or more inputs are true, for 1 <= count <= leaves.
    # So its negation enforces "fewer than count".
    # NONE if the user has asked to stop; what was emitted stays, so ask again.
    Lit at_least(Tree tree, uint32_t count) noexcept nogil

    bint augment(Tree tree, uint32_t count) noexcept nogil

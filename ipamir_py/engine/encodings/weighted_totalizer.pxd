from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.proof.buffer cimport Label


cdef cppclass SumNode:
    uint32_t left  # NONE in a leaf
    uint32_t right
    Vec[Cost] sums  # ascending: the smallest positive sums that the inputs below can reach
    Vec[Lit] outputs  # each is implied when they reach the matching sum; the last may be missing
    bint is_complete  # no further sum is reachable
    Label form  # the weighted sum of its leaves, once a proof needs it


# The iterative totalizer with an output for each reachable sum, not each count (Joshi, Martins
# and Manquinho, 2015). With equal weights it writes the same clauses as the plain one, but takes
# a third more memory. Planning tells what a bound would cost before any clause is written.
cdef cppclass WeightedTotalizer:
    Vec[SumNode] nodes  # children before parents; the root is last
    uint64_t steps  # planning so far; about twice the clauses that it calls for

    void merge_in(const Term* inputs, uint32_t count) noexcept nogil  # count >= 1
    # k-simplification: lists each node's sums up to the first that is above `bound`. Both return
    # False if they had to yield (`stop` may be NULL), and `plan` also past `max_steps`.
    bint plan(Cost bound, uint64_t max_steps, Stop* stop) noexcept nogil
    bint emit(ClauseSink* sink, Stop* stop) noexcept nogil  # node augmentation
    uint32_t first_above(Cost bound) noexcept nogil  # an index into the root's sums and outputs

    uint32_t build(const Term* inputs, uint32_t count) noexcept nogil
    uint32_t merge(uint32_t left, uint32_t right) noexcept nogil

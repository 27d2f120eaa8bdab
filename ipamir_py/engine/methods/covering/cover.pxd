from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.methods.covering.dominance cimport Dominance
from ipamir_py.engine.methods.covering.matrix cimport Matrix
from ipamir_py.engine.methods.covering.table cimport Table
from ipamir_py.engine.methods.covering.tree cimport Tree


# The covering problem of a growing table: proposes sets of columns that satisfy every row, and
# raises a bound on their cost. Costs here leave out the table's base cost.
cdef cppclass Cover:
    Context* context
    Table table
    Cost lower_bound  # no solution costs less; the owner may raise it
    bint is_infeasible
    Vec[uint32_t] proposal  # columns

    Dominance dominance
    Matrix matrix
    Tree tree
    bint is_reducing
    uint64_t tree_ticks  # since it was planted
    Cost slack  # how far above the bound the next tree may look
    # The bound if the last tree lacked no column. Later rows may have made a dominated column
    # useful, so only the next test of dominance can tell.
    Cost claim

    # A little work towards a solution that costs at most `ceiling`; True if `proposal` is one.
    bint step(Cost ceiling) noexcept nogil
    uint64_t bytes() noexcept nogil

    void begin_dominance() noexcept nogil
    void end_dominance() noexcept nogil
    void take_exhaustion() noexcept nogil
    void accept_claim() noexcept nogil

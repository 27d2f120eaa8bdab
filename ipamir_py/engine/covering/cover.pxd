from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.covering.matrix cimport Matrix
from ipamir_py.engine.covering.sieve cimport Sieve
from ipamir_py.engine.covering.table cimport Table
from ipamir_py.engine.covering.tree cimport Tree


# The covering problem of a growing table: proposes sets of columns that satisfy every row, and
# raises a bound on their cost. Costs here leave out the table's base cost.
cdef cppclass Cover:
    Context* context
    Table table
    Cost floor  # no solution costs less; the owner may raise it
    bint is_infeasible
    Vec[uint32_t] proposal  # columns

    Sieve sieve
    Matrix matrix
    Tree tree
    bint is_sieving
    uint64_t tree_ticks  # since it was planted
    Cost slack  # how far above the floor the next tree may look
    # The floor if the last tree lacked no column. Rows that came after the sieve may have made a
    # dominated column useful, so only the next sieve can tell.
    Cost claim

    # A little work towards a solution that costs at most `ceiling`; True if `proposal` is one.
    bint step(Cost ceiling) noexcept nogil
    uint64_t bytes() noexcept nogil

    void begin_sieve() noexcept nogil
    void end_sieve() noexcept nogil
    void take_exhaustion() noexcept nogil
    void accept_claim() noexcept nogil

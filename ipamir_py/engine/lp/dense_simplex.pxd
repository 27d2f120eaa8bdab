from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.lp.basis cimport Basis
from ipamir_py.engine.lp.ratio_test cimport RatioTest
from ipamir_py.engine.lp.solver cimport Entry, LpSolver, LpStatus


# The built-in dual simplex method, with steepest-edge pricing. A pivot costs the square of the
# number of tight rows, and a solve has nothing to set up, which suits the nodes of a search.
# Every unknown has two finite bounds, so any basis is made dual feasible by choosing sides.
cdef cppclass DenseSimplex(LpSolver):
    Basis basis
    RatioTest ratio_test
    uint32_t most_tight_rows
    Vec[double] costs
    Vec[double] activities  # by row
    bint is_unsettled  # some tight row is off its bound, and the basic columns have yet to follow
    uint32_t age  # pivots since values and reduced costs were worked out afresh
    uint64_t pivots  # in this solve
    uint64_t pivots_at_recovery  # by the statistics

    Vec[double] edge_products  # by line
    Vec[double] row_moves  # by row; all zero between pivots, like the next
    Vec[double] row_products

    void start(Context* context, uint32_t most_tight_rows) noexcept nogil
    void add_column() noexcept nogil
    void set_cost(uint32_t column, double cost) noexcept nogil
    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil
    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil
    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil
    bint is_slack(uint32_t row) noexcept nogil
    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil
    LpStatus solve(double cutoff) noexcept nogil
    void recover() noexcept nogil
    bint tableau_row(uint32_t column, Vec[Entry]& combination) noexcept nogil

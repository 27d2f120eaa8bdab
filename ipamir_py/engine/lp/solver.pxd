from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context


cdef struct Entry:
    uint32_t index  # in a row a column, in a column a row
    double value


cdef enum LpStatus:
    LP_OPTIMAL
    LP_CUT_OFF  # the multipliers suggest that the optimum lies above the cutoff
    LP_INFEASIBLE  # the multipliers are a ray
    LP_PAUSED  # it had to yield
    LP_STALLED  # the objective has long stood still; it is said once
    LP_TOO_LARGE
    LP_FAILED


# The dual simplex method on "minimise costs times x, with each column and each row between its
# bounds", warm-started from its last basis. It computes in floating point, so nothing that it says
# is trusted: it only proposes a point and multipliers.
cdef cppclass LpSolver:
    Context* context
    Vec[double] values  # by column, after LP_OPTIMAL
    Vec[double] multipliers  # by row: positive where the lower bound binds, negative for the upper
    double objective

    void add_column() noexcept nogil  # from 0 to 1, at no cost
    void set_cost(uint32_t column, double cost) noexcept nogil
    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil

    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil
    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil
    bint is_slack(uint32_t row) noexcept nogil  # after LP_OPTIMAL: it is basic
    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil  # slack ones; the order stays

    bint is_basic(uint32_t column) noexcept nogil  # after LP_OPTIMAL; False if it cannot tell
    # Advice for the first solve: start at this point, with these columns basic and all rows tight.
    void start_at(Vec[double]& point, Vec[uint8_t]& is_basic) noexcept nogil

    LpStatus solve(double cutoff) noexcept nogil
    void recover() noexcept nogil  # from rounding errors, after an answer that could not be proved
    # After LP_OPTIMAL: the combination of rows in which this is the only basic column, with the
    # factor 1. False if it is not basic, or if this solver cannot tell.
    bint tableau_row(uint32_t column, Vec[Entry]& combination) noexcept nogil

    # Strong branching, after LP_OPTIMAL. Until the probes end, only bounds may change, and a solve
    # pauses after so many pivots, and leaves `values` alone. False if this solver cannot do that.
    bint begin_probes(uint32_t pivots) noexcept nogil
    void undo_probe() noexcept nogil  # once the bounds are as they were: goes back to that basis
    void end_probes() noexcept nogil

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.lp.highs_library cimport HighsInt, HighsLibrary
from ipamir_py.engine.lp.solver cimport Entry, LpSolver, LpStatus


# HiGHS's sparse dual simplex method: silent, on the caller's thread, and on the engine's clock.
# Changes are collected, and sent before the next solve.
cdef cppclass HighsSimplex(LpSolver):
    HighsLibrary* api
    void* model
    bint is_broken  # it refused a call, so the model may not be what we think
    uint64_t entry_count
    uint64_t iteration_ticks
    uint64_t yield_after  # the end of a slice counts only from this tick on

    Vec[double] costs  # by column, like the next two
    Vec[double] lower
    Vec[double] upper
    uint32_t columns_sent
    bint has_new_costs
    Vec[uint32_t] rebounded  # columns

    Vec[double] row_lower  # the rows that are not sent yet
    Vec[double] row_upper
    Vec[HighsInt] row_starts
    Vec[HighsInt] row_columns
    Vec[double] row_values

    Vec[HighsInt] column_states
    Vec[HighsInt] row_states

    void start(HighsLibrary* api, Context* context) noexcept nogil
    void __dealloc__() noexcept nogil
    void add_column() noexcept nogil
    void set_cost(uint32_t column, double cost) noexcept nogil
    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil
    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil
    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil
    bint is_slack(uint32_t row) noexcept nogil
    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil
    LpStatus solve(double cutoff) noexcept nogil

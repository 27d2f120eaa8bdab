from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.lp.basis cimport Basic, Basis, Variables
from ipamir_py.engine.lp.ratio_test cimport RatioTest
from ipamir_py.engine.lp.solver cimport Entry, LpSolver, LpStatus
from ipamir_py.engine.lp.sparse_vector cimport SparseVector


# The built-in dual simplex method: sparse, with steepest edges and bound flipping (see Koberstein,
# 2005). A solve after new bounds has nothing to set up, which suits the nodes of a search.
cdef cppclass DualSimplex(LpSolver):
    Basis basis
    RatioTest ratio_test
    uint32_t most_tight_rows
    uint64_t pivots  # in this solve
    uint64_t idle_pivots  # in a row, that left the objective as it was
    bint has_stalled
    uint64_t pivots_at_recovery  # by the statistics
    uint32_t next_candidate  # where the search for a leaving variable goes on
    double pivot_ticks  # of late

    SparseVector inverse_row  # of the leaving variable, which is also the slacks' pivot row
    Vec[Entry] pivot_row  # the columns'
    SparseVector pivot_column
    SparseVector edge_products

    uint32_t probe_pivots  # the most for a solve; 0 unless it is probing
    Variables saved_columns
    Variables saved_slacks
    Vec[Basic] saved_basics
    Vec[uint32_t] saved_infeasible
    double saved_objective

    void start(Context* context, uint32_t most_tight_rows) noexcept nogil
    void add_column() noexcept nogil
    void set_cost(uint32_t column, double cost) noexcept nogil
    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil
    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil
    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil
    bint is_slack(uint32_t row) noexcept nogil
    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil
    bint is_basic(uint32_t column) noexcept nogil
    void start_at(Vec[double]& point, Vec[uint8_t]& is_basic) noexcept nogil
    LpStatus solve(double cutoff) noexcept nogil
    void recover() noexcept nogil
    bint tableau_row(uint32_t column, Vec[Entry]& combination) noexcept nogil
    bint begin_probes(uint32_t pivots) noexcept nogil
    void undo_probe() noexcept nogil
    void end_probes() noexcept nogil

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.lp.solver cimport Entry
from ipamir_py.engine.lp.sparse_vector cimport SparseVector
from ipamir_py.engine.lp.triangle cimport Triangle


# The LU factors of a basis, with Forrest and Tomlin's update. A basic variable's *position* is the
# row on which it pivots. Work is counted in steps of about a nanosecond.
cdef cppclass Factor:
    Triangle lower  # by column, like the next
    Triangle upper
    Triangle lower_by_row
    Triangle upper_by_row
    Vec[uint32_t] lower_steps  # by row, like the next
    Vec[uint32_t] upper_steps
    Triangle row_etas  # one line for each update, with no steps
    # Likewise for a probe's updates. They are in product form, so clearing this undoes them.
    Triangle column_etas

    Vec[Entry] spike  # the entering column, half solved
    Vec[Entry] half_row  # likewise the leaving row
    uint64_t work  # its user collects it
    uint64_t fresh_cells  # of `upper`, before any update
    uint64_t wasted  # the work that the updates have added to the solves

    void finish() noexcept nogil  # once `lower`, `upper` and `lower_steps` are filled in
    # FTRAN and BTRAN. With `is_pivotal` they prepare an update.
    void solve(SparseVector* column, bint is_pivotal) noexcept nogil
    void solve_transposed(SparseVector* row, bint is_pivotal) noexcept nogil
    void update(uint32_t position, double pivot) noexcept nogil
    void update_for_probe(uint32_t position, SparseVector* column) noexcept nogil

from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.lp.solver cimport Entry
from ipamir_py.engine.lp.sparse_vector cimport SparseVector


# The simplex method's matrix. Its rows have only the *priced* columns: all that are free, and the
# fixed ones that it has not yet paid to take out. So a pivot deep in the tree is cheap.
cdef cppclass Matrix:
    Vec[Vec[Entry]] by_column
    Vec[Vec[Entry]] by_row
    Vec[uint8_t] is_priced  # by column
    Vec[uint32_t] priced
    uint64_t priced_entries
    uint64_t fixed_entries  # of those, in fixed columns; its user keeps count
    uint64_t wasted  # work on them
    Vec[double] sums  # by column; all zero between calls
    uint64_t work  # its user collects it

    void add_column() noexcept nogil  # a priced one
    void add_row(Vec[Entry]& entries) noexcept nogil
    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil
    void start_pricing(uint32_t column) noexcept nogil
    void drop_fixed(const double* lower, const double* upper) noexcept nogil  # if that pays
    # The combination of rows, in the priced columns whose side is not 0.
    void price(SparseVector* factors, const int8_t* sides, Vec[Entry]& result) noexcept nogil
    double dot(uint32_t column, const double* by_row) noexcept nogil

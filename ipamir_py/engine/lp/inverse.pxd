from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.stop cimport Stop

cdef extern from *:
    const double NEGLIGIBLE "1e-11"


# The inverse of the part of a basis that matters: its basic columns, in its tight rows. Line p says
# how the p-th basic column moves with each tight row. It is dense, but only as large as that part.
cdef cppclass Inverse:
    Stop* stop
    uint32_t size
    uint32_t stride
    Vec[double] cells
    Vec[uint32_t] support  # scratch

    void grow() noexcept nogil  # by a last line and a last slot in each line, all zero
    # The last of each take their places.
    void shrink(uint32_t basis_row, uint32_t basis_column) noexcept nogil
    void multiply(Vec[double]& per_column, Vec[double]& per_row) noexcept nogil
    # Takes `factors[p]` times the vector from each line p.
    void subtract(Vec[double]& factors, Vec[double]& per_column) noexcept nogil


cdef inline double* row_at(Inverse* inverse, uint32_t basis_row) noexcept nogil:
    return inverse.cells.data + <size_t>basis_row * inverse.stride


cdef inline void add_multiple(
    double* target, const double* source, double factor, size_t size
) noexcept nogil:
    for index in range(size):
        target[index] += factor * source[index]

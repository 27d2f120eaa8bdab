from libc.math cimport fabs
from libc.stdint cimport uint32_t
from libc.string cimport memset

from ipamir_py.engine.base.containers cimport Vec

cdef extern from *:
    const double NEGLIGIBLE "1e-12"
    const double LISTED_ZERO "1e-50"  # a sum that cancelled, so that it is not listed twice


# A vector with one value for each row, and a list of those that may not be 0.
cdef cppclass SparseVector:
    Vec[double] values  # and one more, which is always 0
    Vec[uint32_t] support
    double usual_size  # of the support after a solve; it decides how the next one is done


cdef inline void clear_vector(SparseVector* vector) noexcept nogil:
    cdef uint32_t row
    if 6 * vector.support.size > vector.values.size:
        memset(vector.values.data, 0, vector.values.size * sizeof(double))
    else:
        for row in vector.support:
            vector.values[row] = 0
    vector.support.clear()


cdef inline void resize_vector(SparseVector* vector, uint32_t rows) noexcept nogil:
    """And clears it."""
    vector.values.clear()
    vector.values.grow(rows + 1)
    vector.support.clear()
    vector.support.reserve(rows + 1)


cdef inline void add_to(SparseVector* vector, uint32_t row, double amount) noexcept nogil:
    cdef double before = vector.values[row]
    if before == 0:
        vector.support.push(row)
    vector.values[row] = before + amount if before + amount != 0 else LISTED_ZERO


cdef inline void list_support(SparseVector* vector) noexcept nogil:
    """By a pass over all values, with no branch to mispredict."""
    cdef double* values = vector.values.data
    cdef uint32_t* support = vector.support.data
    cdef double[2] keeps = [0, 1]
    cdef uint32_t size = 0, row, is_kept
    for row in range(vector.values.size):
        is_kept = fabs(values[row]) > NEGLIGIBLE
        values[row] *= keeps[is_kept]
        support[size] = row
        size += is_kept
    vector.support.size = size

from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.string cimport memmove, memset


cdef inline bint is_sparse(Inverse* inverse, Vec[double]& vector) noexcept nogil:
    """Lists its support."""
    inverse.support.clear()
    for basis_column in range(inverse.size):
        if vector[basis_column] != 0:
            inverse.support.push(basis_column)
    return 4 * inverse.support.size < inverse.size


cdef inline double dot(const double* first, const double* second, size_t size) noexcept nogil:
    """In four parts, which the processor can add up side by side."""
    cdef double[4] parts = [0, 0, 0, 0]
    cdef size_t index = 0
    while index + 4 <= size:
        for part in range(4):
            parts[part] += first[index + part] * second[index + part]
        index += 4
    while index < size:
        parts[0] += first[index] * second[index]
        index += 1
    return (parts[0] + parts[2]) + (parts[1] + parts[3])


cdef cppclass Inverse:
    void grow() noexcept nogil:
        cdef uint32_t stride = this.stride
        if this.size == stride:
            this.stride += stride // 2 + 8
            this.cells.grow(<size_t>this.stride * this.stride)
            for basis_row in reversed(range(this.size)):
                memmove(row_at(this, basis_row), this.cells.data + <size_t>basis_row * stride,
                        this.size * sizeof(double))
        for basis_row in range(this.size):
            row_at(this, basis_row)[this.size] = 0
        memset(row_at(this, this.size), 0, (this.size + 1) * sizeof(double))
        this.size += 1

    void shrink(uint32_t basis_row, uint32_t basis_column) noexcept nogil:
        this.size -= 1
        memmove(row_at(this, basis_row), row_at(this, this.size), (this.size + 1) * sizeof(double))
        for other in range(this.size):
            row_at(this, other)[basis_column] = row_at(this, other)[this.size]

    void multiply(Vec[double]& per_column, Vec[double]& per_row) noexcept nogil:
        cdef double total
        per_row.clear()
        if not is_sparse(this, per_column):
            for basis_row in range(this.size):
                per_row.push(dot(row_at(this, basis_row), per_column.data, this.size))
            this.stop.ticks += <uint64_t>this.size * (this.size + 8) // 32
            return
        for basis_row in range(this.size):
            cells, total = row_at(this, basis_row), 0
            for basis_column in this.support:
                total += cells[basis_column] * per_column.data[basis_column]
            per_row.push(total)
        this.stop.ticks += <uint64_t>this.size * (this.support.size + 2) // 10

    void subtract(Vec[double]& factors, Vec[double]& per_column) noexcept nogil:
        cdef bint sparse = is_sparse(this, per_column)
        cdef uint64_t lines = 0
        for basis_row in range(this.size):
            if fabs(factors[basis_row]) < NEGLIGIBLE:
                continue
            lines += 1
            cells = row_at(this, basis_row)
            if sparse:
                for basis_column in this.support:
                    cells[basis_column] -= factors.data[basis_row] * per_column.data[basis_column]
            else:
                add_multiple(cells, per_column.data, -factors[basis_row], this.size)
        this.stop.ticks += lines * (3 * this.support.size + 8 if sparse else this.size + 8) // 32

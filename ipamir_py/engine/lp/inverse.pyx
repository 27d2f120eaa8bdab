from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.string cimport memmove, memset


cdef inline bint is_sparse(Inverse* inverse, Vec[double]& vector) noexcept nogil:
    """Lists its support."""
    inverse.support.clear()
    for slot in range(inverse.size):
        if vector[slot] != 0:
            inverse.support.push(slot)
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
            for line in reversed(range(this.size)):
                memmove(line_of(this, line), this.cells.data + <size_t>line * stride,
                        this.size * sizeof(double))
        for line in range(this.size):
            line_of(this, line)[this.size] = 0
        memset(line_of(this, this.size), 0, (this.size + 1) * sizeof(double))
        this.size += 1

    void shrink(uint32_t line, uint32_t slot) noexcept nogil:
        this.size -= 1
        memmove(line_of(this, line), line_of(this, this.size), (this.size + 1) * sizeof(double))
        for other in range(this.size):
            line_of(this, other)[slot] = line_of(this, other)[this.size]

    void multiply(Vec[double]& by_slot, Vec[double]& by_line) noexcept nogil:
        cdef double total
        by_line.clear()
        if not is_sparse(this, by_slot):
            for line in range(this.size):
                by_line.push(dot(line_of(this, line), by_slot.data, this.size))
            this.stop.ticks += <uint64_t>this.size * (this.size + 8) // 32
            return
        for line in range(this.size):
            cells, total = line_of(this, line), 0
            for slot in this.support:
                total += cells[slot] * by_slot.data[slot]
            by_line.push(total)
        this.stop.ticks += <uint64_t>this.size * (this.support.size + 2) // 10

    void subtract(Vec[double]& factors, Vec[double]& by_slot) noexcept nogil:
        cdef bint sparse = is_sparse(this, by_slot)
        cdef uint64_t lines = 0
        for line in range(this.size):
            if fabs(factors[line]) < NEGLIGIBLE:
                continue
            lines += 1
            cells = line_of(this, line)
            if sparse:
                for slot in this.support:
                    cells[slot] -= factors.data[line] * by_slot.data[slot]
            else:
                add_multiple(cells, by_slot.data, -factors[line], this.size)
        this.stop.ticks += lines * (3 * this.support.size + 8 if sparse else this.size + 8) // 32

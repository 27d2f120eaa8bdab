from libc.math cimport fabs

from ipamir_py.engine.base.arithmetic cimport highest_bit, lowest_bit
from ipamir_py.engine.base.bits cimport insert, toggle
from ipamir_py.engine.lp.sparse_vector cimport NEGLIGIBLE


cdef inline uint32_t substitute(Triangle* triangle, uint32_t step, double* values) noexcept nogil:
    cdef Line* line = &triangle.lines[step]
    cdef double value = values[line.row]
    if fabs(value) <= NEGLIGIBLE:
        return 0
    value *= line.scale
    values[line.row] = value
    for cell in (triangle.cells.data + line.start)[:line.size]:
        values[cell.row] -= value * cell.value
    return 12 + line.size


cdef inline uint32_t substitute_and_mark(
    Triangle* triangle, uint32_t step, SparseVector* vector
) noexcept nogil:
    cdef Line* line = &triangle.lines[step]
    cdef double* values = vector.values.data
    cdef uint64_t* pending = triangle.pending.data
    cdef double value = values[line.row]
    if fabs(value) <= NEGLIGIBLE:
        values[line.row] = 0
        return 8
    value *= line.scale
    values[line.row] = value
    vector.support.push_reserved(line.row)
    for cell in (triangle.cells.data + line.start)[:line.size]:
        values[cell.row] -= value * cell.value
        insert(pending, cell.step)
    return 16 + 2 * line.size


cdef cppclass Triangle:
    void clear() noexcept nogil:
        this.lines.clear()
        this.cells.clear()
        this.first = 0

    void begin_line(uint32_t row, double scale) noexcept nogil:
        this.lines.push(Line(row, this.cells.size, 0, 0, scale))

    void transpose(Triangle* other, uint32_t spare_room) noexcept nogil:
        cdef uint32_t end = 0
        cdef Line* line
        this.clear()
        for source in other.lines:
            this.lines.push(Line(source.row, 0, 0, spare_room, source.scale))
        for cell in other.cells:
            this.lines[cell.step].room += 1
        for step in range(this.lines.size):
            this.lines[step].start = end
            end += this.lines[step].room
        this.cells.reserve(end)
        this.cells.size = end
        for step in range(other.first, other.lines.size):
            for cell in cells_of(other, step)[:other.lines[step].size]:
                line = &this.lines[cell.step]
                this.cells[line.start + line.size] = Cell(other.lines[step].row, step, cell.value)
                line.size += 1

    void add_cell(uint32_t step, Cell cell) noexcept nogil:
        cdef Line* line = &this.lines[step]
        cdef uint32_t start = this.cells.size
        if line.size == line.room:
            line.room = 2 * line.size + 4
            this.cells.reserve(<size_t>start + line.room)
            this.cells.extend(this.cells.data + line.start, line.size)
            this.cells.size, line.start = start + line.room, start
        this.cells[line.start + line.size] = cell
        line.size += 1

    uint32_t remove(uint32_t step, uint32_t row) noexcept nogil:
        cdef Cell* cells = cells_of(this, step)
        cdef uint32_t last = this.lines[step].size - 1
        cdef uint32_t index = last
        while cells[index].row != row:
            index -= 1
        cells[index] = cells[last]
        this.lines[step].size = last
        return 12 + (last - index) // 2

    uint64_t solve_sparse(SparseVector* vector, const uint32_t* steps, bint forward) noexcept nogil:
        cdef uint32_t words = (this.lines.size + 63) >> 6, word, bit
        cdef uint64_t work = 20 + words
        cdef uint64_t* pending
        this.pending.grow(words)
        pending = this.pending.data
        for row in vector.support:
            insert(pending, steps[row])
        vector.support.clear()
        for index in range(words):
            word = index if forward else words - 1 - index
            while pending[word]:
                bit = lowest_bit(pending[word]) if forward else highest_bit(pending[word])
                toggle(&pending[word], bit)
                work += substitute_and_mark(this, 64 * word + bit, vector)
        return work

    uint64_t solve_dense(SparseVector* vector, const uint32_t* steps, bint forward) noexcept nogil:
        cdef double* values = vector.values.data
        cdef uint32_t first = this.lines.size if forward else 0
        cdef uint64_t work = 0
        if forward:
            for row in vector.support:
                first = min(first, steps[row])
        first = max(first, this.first)
        if forward:
            for step in range(first, this.lines.size):
                work += substitute(this, step, values)
        else:
            for step in reversed(range(first, this.lines.size)):
                work += substitute(this, step, values)
        return work + 2 * (this.lines.size - first)

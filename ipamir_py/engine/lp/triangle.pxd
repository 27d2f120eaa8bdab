from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.lp.sparse_vector cimport SparseVector


cdef struct Cell:
    uint32_t row
    uint32_t step  # at which that row is the pivot
    double value


cdef struct Line:  # one step of a substitution
    uint32_t row  # its pivot; past the last row once an update has replaced it
    uint32_t start  # of its cells
    uint32_t size
    uint32_t room
    double scale  # 1 over the pivot's value


# A sparse matrix that is triangular in the order of its steps.
cdef cppclass Triangle:
    Vec[Line] lines
    Vec[Cell] cells
    uint32_t first  # the lines before it are those of the unit matrix
    Vec[uint64_t] pending  # a bit for each step; all zero between solves

    void clear() noexcept nogil
    void begin_line(uint32_t row, double scale) noexcept nogil  # then `push_cell`
    void transpose(Triangle* other, uint32_t spare_room) noexcept nogil  # into this
    void add_cell(uint32_t step, Cell cell) noexcept nogil
    uint32_t remove(uint32_t step, uint32_t row) noexcept nogil  # returns the work, like the next

    # The first visits only the steps that it reaches, and keeps the vector's support. The second
    # passes all steps, and leaves the support out of date. Going forward, both need it.
    uint64_t solve_sparse(SparseVector* vector, const uint32_t* steps, bint forward) noexcept nogil
    uint64_t solve_dense(SparseVector* vector, const uint32_t* steps, bint forward) noexcept nogil


cdef inline void push_cell(Triangle* triangle, Cell cell) noexcept nogil:
    triangle.cells.push(cell)
    triangle.lines[triangle.lines.size - 1].size += 1


cdef inline Cell* cells_of(Triangle* triangle, uint32_t step) noexcept nogil:
    return triangle.cells.data + triangle.lines[step].start

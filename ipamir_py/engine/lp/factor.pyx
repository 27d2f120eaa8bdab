from libc.math cimport fabs

from ipamir_py.engine.lp.sparse_vector cimport NEGLIGIBLE, add_to, list_support
from ipamir_py.engine.lp.triangle cimport Cell, Line, cells_of, push_cell

cdef enum:
    SPARSE_SHARE = 10  # a result with fewer values than one in so many rows is sparse


cdef inline bint is_sparse(SparseVector* vector) noexcept nogil:
    return SPARSE_SHARE * max(vector.usual_size, vector.support.size) < vector.values.size


cdef inline void substitute(
    Factor* factor, Triangle* triangle, SparseVector* vector, bint sparse
) noexcept nogil:
    cdef bint is_lower = triangle == &factor.lower or triangle == &factor.lower_by_row
    cdef bint forward = triangle == &factor.lower or triangle == &factor.upper_by_row
    cdef uint32_t* steps = factor.lower_steps.data if is_lower else factor.upper_steps.data
    if sparse:
        factor.work += triangle.solve_sparse(vector, steps, forward)
    else:
        factor.work += triangle.solve_dense(vector, steps, forward)


cdef inline double dot(Triangle* etas, uint32_t step, const double* values) noexcept nogil:
    cdef Cell* cells = cells_of(etas, step)
    cdef uint32_t size = etas.lines[step].size
    cdef double even = 0, odd = 0  # two sums, as each addition waits for the last
    for index in range(size // 2):
        even += cells[2 * index].value * values[cells[2 * index].row]
        odd += cells[2 * index + 1].value * values[cells[2 * index + 1].row]
    if size & 1:
        even += cells[size - 1].value * values[cells[size - 1].row]
    return even + odd


cdef inline void gather(Factor* factor, Triangle* etas, uint32_t step,
                        SparseVector* vector) noexcept nogil:
    cdef double amount = dot(etas, step, vector.values.data)
    if fabs(amount) > NEGLIGIBLE:
        add_to(vector, etas.lines[step].row, amount)
    factor.work += 6 + etas.lines[step].size // 2


cdef inline void scatter(Factor* factor, Triangle* etas, uint32_t step, SparseVector* vector,
                         bint sparse) noexcept nogil:
    cdef double* values = vector.values.data
    cdef double value = values[etas.lines[step].row]
    factor.work += 3
    if fabs(value) <= NEGLIGIBLE:
        return
    factor.work += 10 + etas.lines[step].size * (1 + sparse)
    if sparse:
        for cell in cells_of(etas, step)[:etas.lines[step].size]:
            add_to(vector, cell.row, value * cell.value)
    else:
        for cell in cells_of(etas, step)[:etas.lines[step].size]:
            values[cell.row] += value * cell.value


cdef inline void relist(Factor* factor, SparseVector* vector, bint sparse) noexcept nogil:
    if not sparse:
        list_support(vector)
        factor.work += vector.values.size


cdef inline void pack(SparseVector* vector, Vec[Entry]& entries) noexcept nogil:
    entries.clear()
    entries.reserve(vector.support.size)
    for row in vector.support:
        if fabs(vector.values[row]) > NEGLIGIBLE:
            entries.push_reserved(Entry(row, vector.values[row]))


cdef inline void note_result(Factor* factor, SparseVector* vector, bint sparse) noexcept nogil:
    cdef double reach = 1 if not sparse else 2.0 * vector.support.size / vector.values.size
    vector.usual_size += 0.1 * (vector.support.size - vector.usual_size)
    factor.wasted += (4 * factor.row_etas.lines.size + factor.row_etas.cells.size // 2
                      + <uint64_t>(reach * (factor.upper.cells.size - factor.fresh_cells)))


cdef cppclass Factor:
    void finish() noexcept nogil:
        for index in range(this.lower.cells.size):
            this.lower.cells[index].step = this.lower_steps[this.lower.cells[index].row]
        this.lower_by_row.transpose(&this.lower, 0)
        this.lower_by_row.first = this.lower.first
        this.upper_by_row.transpose(&this.upper, 1)
        this.upper_steps.copy_from(this.lower_steps)
        this.row_etas.clear()
        this.fresh_cells, this.wasted = this.upper.cells.size, 0
        this.work += 12 * this.lower_steps.size + 5 * (this.lower.cells.size + this.fresh_cells)

    void solve(SparseVector* column, bint is_pivotal) noexcept nogil:
        cdef bint sparse = is_sparse(column)
        substitute(this, &this.lower, column, sparse)
        for step in range(this.row_etas.lines.size):
            gather(this, &this.row_etas, step, column)
        if is_pivotal:
            relist(this, column, sparse)
            pack(column, this.spike)
        substitute(this, &this.upper, column, sparse)
        for step in range(this.column_etas.lines.size):
            scatter(this, &this.column_etas, step, column, sparse)
        relist(this, column, sparse)
        note_result(this, column, sparse)

    void solve_transposed(SparseVector* row, bint is_pivotal) noexcept nogil:
        cdef bint sparse = is_sparse(row)
        for step in reversed(range(this.column_etas.lines.size)):
            gather(this, &this.column_etas, step, row)
        substitute(this, &this.upper_by_row, row, sparse)
        if is_pivotal:
            relist(this, row, sparse)
            pack(row, this.half_row)
        for step in reversed(range(this.row_etas.lines.size)):
            scatter(this, &this.row_etas, step, row, sparse)
        substitute(this, &this.lower_by_row, row, sparse)
        relist(this, row, sparse)
        note_result(this, row, sparse)

    void update(uint32_t position, double pivot) noexcept nogil:
        cdef uint32_t old = this.upper_steps[position], step = this.upper.lines.size
        cdef double scale = this.upper.lines[old].scale
        for cell in cells_of(&this.upper_by_row, old)[:this.upper_by_row.lines[old].size]:
            this.work += this.upper.remove(cell.step, position)
        for cell in cells_of(&this.upper, old)[:this.upper.lines[old].size]:
            this.work += this.upper_by_row.remove(cell.step, position)
        this.upper.lines[old] = Line(this.upper_steps.size, 0, 0, 0, 1)
        this.upper_by_row.lines[old] = this.upper.lines[old]
        this.upper_steps[position] = step
        this.upper.begin_line(position, scale / pivot)
        this.upper_by_row.begin_line(position, scale / pivot)
        for entry in this.spike:
            if entry.index != position:
                old = this.upper_steps[entry.index]
                push_cell(&this.upper, Cell(entry.index, old, entry.value))
                this.upper_by_row.add_cell(old, Cell(position, step, entry.value))
        if this.half_row.size > 1:
            this.row_etas.begin_line(position, 1)
            for entry in this.half_row:
                if entry.index != position:
                    push_cell(&this.row_etas, Cell(entry.index, 0, entry.value / scale))
        this.work += 40 + 10 * this.spike.size + 4 * this.half_row.size

    void update_for_probe(uint32_t position, SparseVector* column) noexcept nogil:
        cdef double scale = 1 / column.values[position]
        this.column_etas.begin_line(position, 1)
        for row in column.support:
            push_cell(&this.column_etas,
                      Cell(row, 0, scale - 1 if row == position else -scale * column.values[row]))
        this.work += 10 + 2 * column.support.size

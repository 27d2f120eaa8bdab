from libc.math cimport fabs

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.lp.inverse cimport NEGLIGIBLE, add_multiple, row_at

cdef extern from *:
    const double SINGULAR "1e-7"


cdef inline size_t scatter(Basis* basis, uint32_t row, double factor) noexcept nogil:
    cdef Vec[Entry]* entries = &basis.by_row[row]
    cdef double* scattered = basis.scattered.data
    for entry in entries[0]:
        scattered[entry.index] += factor * entry.value
    return entries.size


cdef inline void gather(Basis* basis, uint32_t column) noexcept nogil:
    cdef double value = basis.scattered.data[column]
    if value == 0:
        return
    basis.scattered.data[column] = 0
    if fabs(value) > NEGLIGIBLE and basis.columns.data[column].position == NONE:
        basis.pivot_row.push_reserved(Entry(2 * column, value))


cdef inline void gather_row(Basis* basis, uint32_t row) noexcept nogil:
    cdef Vec[Entry]* entries = &basis.by_row[row]
    for entry in entries[0]:
        gather(basis, entry.index)


cdef inline void remove_position(
    Vec[uint32_t]& owners, Vec[LpVariable]& unknowns, uint32_t position
) noexcept nogil:
    unknowns[owners.last()].position = position
    unknowns[owners[position]].position = NONE
    owners[position] = owners.last()
    owners.pop()


cdef inline void hand_over(
    Vec[uint32_t]& owners, Vec[LpVariable]& unknowns, uint32_t position, uint32_t heir
) noexcept nogil:
    if position == owners.size:
        owners.push(heir)
    else:
        unknowns[owners[position]].position = NONE
        owners[position] = heir
    unknowns[heir].position = position


cdef cppclass Basis:
    void express(uint32_t leaving) noexcept nogil:
        cdef uint32_t size = this.inverse.size
        cdef Vec[Entry]* entries
        this.per_column.clear()
        if not is_row(leaving):
            this.per_column.extend(row_at(&this.inverse, variable_at(this, leaving).position), size)
        else:
            this.per_column.grow(size)
            entries = &this.by_row[leaving >> 1]
            for entry in entries[0]:
                basis_row = this.columns[entry.index].position
                if basis_row != NONE:
                    add_multiple(this.per_column.data, row_at(&this.inverse, basis_row),
                                 entry.value, size)
                    this.stop.ticks += size // 24
            this.stop.ticks += entries.size // 8
        for basis_column in range(size):
            if fabs(this.per_column[basis_column]) < NEGLIGIBLE:
                this.per_column[basis_column] = 0

    void compute_pivot_row(uint32_t leaving) noexcept nogil:
        cdef size_t touched = scatter(this, leaving >> 1, 1) if is_row(leaving) else 0
        this.express(leaving)
        this.pivot_row.clear()
        this.pivot_row.reserve(this.columns.size + this.inverse.size)
        for basis_column in range(this.inverse.size):
            if this.per_column[basis_column] != 0:
                touched += scatter(this, this.tight_rows[basis_column],
                                   -this.per_column[basis_column])
                this.pivot_row.push_reserved(
                    Entry(2 * this.tight_rows[basis_column] + 1, this.per_column[basis_column]))
        this.stop.ticks += 4 + touched // 8 + this.inverse.size // 4
        if touched > this.columns.size // 2:
            for column in range(this.columns.size):
                gather(this, column)
        else:
            for index in range(this.pivot_row.size):
                gather_row(this, this.pivot_row[index].index >> 1)
            if is_row(leaving):
                gather_row(this, leaving >> 1)
        this.stop.ticks += min(touched, this.columns.size) // 4

    void compute_pivot_column(uint32_t entering) noexcept nogil:
        cdef Vec[Entry]* entries
        this.scratch.clear()
        this.scratch.grow(this.inverse.size)
        if is_row(entering):
            this.scratch[variable_at(this, entering).position] = 1
        else:
            entries = &this.by_column[entering >> 1]
            for entry in entries[0]:
                if this.rows[entry.index].position != NONE:
                    this.scratch[this.rows[entry.index].position] = -entry.value
        this.inverse.multiply(this.scratch, this.pivot_column)

    void exchange(uint32_t leaving, uint32_t entering, double pivot) noexcept nogil:
        cdef Inverse* inverse = &this.inverse
        cdef uint32_t size = inverse.size
        cdef uint32_t basis_row = size if is_row(leaving) else variable_at(this, leaving).position
        cdef uint32_t basis_column = variable_at(this,
                                                 entering).position if is_row(entering) else size
        for index in range(size):
            this.pivot_column[index] /= pivot
        inverse.subtract(this.pivot_column, this.per_column)
        if is_row(leaving) and not is_row(entering):
            inverse.grow()
        if is_row(leaving):
            hand_over(this.tight_rows, this.rows, basis_column, leaving >> 1)
            for index in range(size):
                row_at(inverse, index)[basis_column] = this.pivot_column[index]
        if not is_row(entering):
            hand_over(this.basic_columns, this.columns, basis_row, entering >> 1)
            for index in range(size):
                row_at(inverse, basis_row)[index] = -this.per_column[index] / pivot
            if is_row(leaving):
                row_at(inverse, basis_row)[basis_column] = 1 / pivot
        elif not is_row(leaving):
            inverse.shrink(basis_row, basis_column)
            remove_position(this.basic_columns, this.columns, basis_row)
            remove_position(this.tight_rows, this.rows, basis_column)
        this.stop.ticks += size // 2

    void refactorise() noexcept nogil:
        cdef Vec[uint32_t] rows
        cdef Vec[uint8_t] is_wanted  # by unknown
        cdef Entry best
        is_wanted.grow(2 * <size_t>max(this.columns.size, this.rows.size))
        for column in this.basic_columns:
            is_wanted[2 * column] = True
            this.columns[column].position = NONE
        this.basic_columns.clear()
        rows.swap(this.tight_rows)
        for row in rows:
            this.rows[row].position = NONE
        this.inverse.size = 0
        for row in rows:
            this.compute_pivot_row(2 * row + 1)
            best = Entry(NONE, SINGULAR)
            for entry in this.pivot_row:
                if is_wanted[entry.index] and fabs(entry.value) > fabs(best.value):
                    best = entry
            if best.index != NONE:
                this.compute_pivot_column(best.index)
                this.exchange(2 * row + 1, best.index, best.value)

    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil:
        cdef uint32_t kept = 0
        for column in range(this.columns.size):
            this.by_column[column].clear()
        for row in range(this.rows.size):
            if is_doomed[row]:
                check(this.rows[row].position == NONE, "only slack rows are removed")
                continue
            this.rows[kept] = this.rows[row]
            this.by_row[kept].swap(this.by_row[row])
            if this.rows[kept].position != NONE:
                this.tight_rows[this.rows[kept].position] = kept
            entries = &this.by_row[kept]
            for entry in entries[0]:
                this.by_column[entry.index].push(Entry(kept, entry.value))
            this.stop.ticks += 1 + entries.size // 2
            kept += 1
        this.rows.truncate(kept)
        this.by_row.truncate(kept)

from libc.math cimport fabs

from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.lp.buckets cimport put, reset_buckets, take_out
from ipamir_py.engine.lp.sparse_vector cimport NEGLIGIBLE
from ipamir_py.engine.lp.triangle cimport Cell, cells_of, push_cell

cdef extern from *:
    const double LEAST_PIVOT "1e-10"
    const double PIVOT_THRESHOLD "0.1"  # of the largest entry in its column

cdef enum:
    MOST_TRIES = 4  # rows and columns that are searched for a pivot


cdef struct Pivot:
    uint32_t row
    uint32_t column
    uint64_t fill  # at most


cdef inline bint is_open(Markowitz* lu, uint32_t row) noexcept nogil:
    return lu.factor.lower_steps[row] == NONE


cdef inline bint emit(
    Markowitz* lu, uint32_t row, uint32_t column, Vec[Entry]& entries
) noexcept nogil:
    """The next step of both factors. False if the pivot is too small."""
    cdef Factor* factor = lu.factor
    cdef uint32_t* steps = factor.lower_steps.data
    cdef double pivot = 0
    for entry in entries:
        if entry.index == row:
            pivot = entry.value
    if not fabs(pivot) >= LEAST_PIVOT:
        return False
    factor.lower.begin_line(row, 1)
    factor.upper.begin_line(row, 1 / pivot)
    for entry in entries:
        if steps[entry.index] != NONE:
            push_cell(&factor.upper, Cell(entry.index, steps[entry.index], entry.value))
        elif entry.index != row:
            push_cell(&factor.lower, Cell(entry.index, 0, entry.value / pivot))
    steps[row] = factor.lower.lines.size - 1
    lu.owners[row] = lu.columns[column]
    factor.work += 30 + 4 * entries.size
    return True


cdef inline Vec[Entry]* stated(Markowitz* lu, uint32_t column) noexcept nogil:
    return &lu.matrix[0][lu.columns[column]]


cdef inline void list_patterns(Markowitz* lu) noexcept nogil:
    lu.column_counts.clear()
    lu.column_counts.grow(lu.columns.size)
    for column in range(lu.columns.size):
        entries = stated(lu, column)
        lu.factor.work += 30 + 4 * entries.size
        for entry in entries[0]:
            if is_open(lu, entry.index):
                lu.patterns[entry.index].push(column)
                lu.column_counts[column] += 1


cdef inline void take_column_singletons(Markowitz* lu) noexcept nogil:
    cdef uint32_t row = NONE
    for column in range(lu.columns.size):
        if lu.column_counts[column] == 1:
            lu.queue.push(column)
    while lu.queue.size:
        column = lu.queue.pop()
        if lu.column_counts[column] != 1:
            continue
        entries = stated(lu, column)
        for entry in entries[0]:
            if is_open(lu, entry.index):
                row = entry.index
        lu.column_counts[column] = 0
        if emit(lu, row, column, entries[0]):
            for other in lu.patterns[row]:
                lu.column_counts[other] -= lu.column_counts[other] > 0
                if lu.column_counts[other] == 1:
                    lu.queue.push(other)


cdef inline void drop_used_columns(Markowitz* lu, uint32_t row) noexcept nogil:
    cdef Vec[uint32_t]* pattern = &lu.patterns[row]
    cdef uint32_t kept = 0
    for column in pattern[0]:
        pattern[0][kept] = column
        kept += lu.column_counts[column] > 0
    lu.factor.work += 10 + pattern.size
    pattern.truncate(kept)


cdef inline void take_row_singletons(Markowitz* lu) noexcept nogil:
    lu.row_counts.grow(lu.owners.size)
    for row in range(lu.owners.size):
        if is_open(lu, row):
            drop_used_columns(lu, row)
            lu.row_counts[row] = lu.patterns[row].size
            if lu.row_counts[row] == 1:
                lu.queue.push(row)
    while lu.queue.size:
        row = lu.queue.pop()
        drop_used_columns(lu, row)
        if lu.patterns[row].size != 1:
            continue
        column = lu.patterns[row][0]
        if not emit(lu, row, column, stated(lu, column)[0]):
            continue
        lu.column_counts[column] = 0
        step = lu.factor.lower_steps[row]
        for cell in cells_of(&lu.factor.lower, step)[:lu.factor.lower.lines[step].size]:
            lu.row_counts[cell.row] -= 1
            if lu.row_counts[cell.row] == 1:
                lu.queue.push(cell.row)


cdef inline void set_done(ActiveColumn* column, uint32_t index) noexcept nogil:
    column.entries[index], column.entries[column.done] = (column.entries[column.done],
                                                          column.entries[index])
    column.done += 1


cdef inline void load_nucleus(Markowitz* lu) noexcept nogil:
    cdef uint32_t most = max(lu.owners.size, lu.columns.size)
    lu.active.grow(lu.columns.size)
    reset_buckets(&lu.column_buckets, lu.columns.size, most)
    reset_buckets(&lu.row_buckets, lu.owners.size, most)
    lu.columns_left = lu.rows_left = lu.entries_left = 0
    for column in range(lu.columns.size):
        if lu.column_counts[column]:
            active = &lu.active[column]
            active.entries.copy_from(stated(lu, column)[0])
            active.done = 0
            for index in range(active.entries.size):
                if not is_open(lu, active.entries[index].index):
                    set_done(active, index)
            put(&lu.column_buckets, column, active.entries.size - active.done)
            lu.columns_left += 1
            lu.entries_left += active.entries.size - active.done
            lu.factor.work += 30 + 3 * active.entries.size
    for row in range(lu.owners.size):
        if is_open(lu, row):
            drop_used_columns(lu, row)
            put(&lu.row_buckets, row, lu.patterns[row].size)
            lu.rows_left += 1


cdef inline void try_column(
    Markowitz* lu, uint32_t column, uint32_t only_row, Pivot* best
) noexcept nogil:
    cdef ActiveColumn* active = &lu.active[column]
    cdef uint64_t others = active.entries.size - active.done - 1, fill
    cdef double least = LEAST_PIVOT
    if only_row != NONE and others * (lu.patterns[only_row].size - 1) >= best.fill:
        return
    for entry in active.entries.data[active.done:active.entries.size]:
        least = max(least, PIVOT_THRESHOLD * fabs(entry.value))
    for entry in active.entries.data[active.done:active.entries.size]:
        if (only_row == NONE or entry.index == only_row) and fabs(entry.value) >= least:
            fill = others * (lu.patterns[entry.index].size - 1)
            if fill < best.fill:
                best[0] = Pivot(entry.index, column, fill)
    lu.factor.work += 20 + 3 * others


cdef inline Pivot find_pivot(Markowitz* lu) noexcept nogil:
    cdef Pivot best = Pivot(NONE, NONE, ~0ULL)
    cdef uint32_t tries = 0
    cdef uint64_t count
    for count in range(1, max(lu.columns_left, lu.rows_left) + 1):
        column = lu.column_buckets.first[count]
        while column != NONE:
            try_column(lu, column, NONE, &best)
            tries += 1
            if best.row != NONE and (tries >= MOST_TRIES or best.fill <= count * (count - 1)):
                return best
            column = lu.column_buckets.members[column].next
        row = lu.row_buckets.first[count]
        while row != NONE:
            for column in lu.patterns[row]:
                try_column(lu, column, row, &best)
            tries += 1
            if best.row != NONE and (tries >= MOST_TRIES or best.fill <= count * (count - 1)):
                return best
            row = lu.row_buckets.members[row].next
    return best


cdef inline void drop_from_pattern(Markowitz* lu, uint32_t row, uint32_t column) noexcept nogil:
    cdef Vec[uint32_t]* pattern = &lu.patterns[row]
    cdef uint32_t index = 0
    while pattern[0][index] != column:
        index += 1
    pattern[0][index] = pattern.last()
    pattern.pop()
    lu.entries_left -= 1
    lu.factor.work += 12 + index // 2


cdef inline void eliminate_from(
    Markowitz* lu, uint32_t column, uint32_t row, Cell* cells, uint32_t size
) noexcept nogil:
    """The cells are those of the pivot's column in the lower factor."""
    cdef ActiveColumn* active = &lu.active[column]
    cdef Entry* entries = active.entries.data
    cdef uint32_t index = active.done
    cdef double value
    while entries[index].index != row:
        index += 1
    value = entries[index].value
    set_done(active, index)
    lu.entries_left -= 1
    lu.visit += 1
    index = active.done
    while size and index < active.entries.size:
        lu.met[entries[index].index] = lu.visit
        entries[index].value -= value * lu.multipliers[entries[index].index]
        if fabs(entries[index].value) > NEGLIGIBLE or lu.multipliers[entries[index].index] == 0:
            index += 1
        else:
            drop_from_pattern(lu, entries[index].index, column)
            entries[index] = active.entries.last()
            active.entries.pop()
    for cell in cells[:size]:
        if lu.met[cell.row] != lu.visit:
            active.entries.push(Entry(cell.row, -value * cell.value))
            lu.patterns[cell.row].push(column)
            lu.entries_left += 1
    put(&lu.column_buckets, column, active.entries.size - active.done)
    lu.factor.work += 40 + 2 * (active.entries.size - active.done) + 4 * size


cdef inline void eliminate(Markowitz* lu, Pivot pivot) noexcept nogil:
    cdef Cell* cells
    cdef uint32_t size
    emit(lu, pivot.row, pivot.column, lu.active[pivot.column].entries)
    cells = cells_of(&lu.factor.lower, lu.factor.lower_steps[pivot.row])
    size = lu.factor.lower.lines.last().size
    take_out(&lu.column_buckets, pivot.column)
    take_out(&lu.row_buckets, pivot.row)
    lu.columns_left, lu.rows_left = lu.columns_left - 1, lu.rows_left - 1
    drop_from_pattern(lu, pivot.row, pivot.column)
    for cell in cells[:size]:
        lu.multipliers[cell.row] = cell.value
        drop_from_pattern(lu, cell.row, pivot.column)
    for column in lu.patterns[pivot.row]:
        eliminate_from(lu, column, pivot.row, cells, size)
    for cell in cells[:size]:
        lu.multipliers[cell.row] = 0
        put(&lu.row_buckets, cell.row, lu.patterns[cell.row].size)


cdef inline void load_dense(Markowitz* lu) noexcept nogil:
    """The shortest column comes last, and is taken first."""
    cdef Vec[Ranked] order
    cdef Vec[uint32_t]* places = &lu.row_counts
    lu.is_dense, lu.dense_pivots = True, 0
    lu.dense_rows.clear()
    for row in range(lu.owners.size):
        if is_open(lu, row):
            places[0][row] = lu.dense_rows.size
            lu.dense_rows.push(row)
    for column in range(lu.columns.size):
        if lu.column_buckets.members[column].count != NONE:
            order.push(ranked(NONE - lu.column_buckets.members[column].count, column))
    order.sort()
    lu.dense_columns.clear()
    lu.dense.clear()
    lu.dense.grow(<size_t>order.size * lu.dense_rows.size)
    for item in order:
        active = &lu.active[item.item]
        for entry in active.entries.data[active.done:active.entries.size]:
            lu.dense[<size_t>lu.dense_columns.size * lu.dense_rows.size
                     + places[0][entry.index]] = entry.value
        active.entries.truncate(active.done)
        lu.dense_columns.push(item.item)
    lu.factor.work += 2 * lu.dense.size + 2 * lu.owners.size


cdef inline void eliminate_dense(Markowitz* lu) noexcept nogil:
    cdef uint32_t column = lu.dense_columns.pop()
    cdef size_t size = lu.dense_rows.size, top = lu.dense_pivots, best = top, index
    cdef double* values = lu.dense.data + lu.dense_columns.size * size
    cdef double* other
    cdef double factor
    for index in range(size):
        if fabs(values[index]) > NEGLIGIBLE:
            lu.active[column].entries.push(Entry(lu.dense_rows[index], values[index]))
        if index > top and fabs(values[index]) > fabs(values[best]):
            best = index
    if top == size or not emit(lu, lu.dense_rows[best], column, lu.active[column].entries):
        return
    lu.dense_pivots += 1
    lu.dense_rows[top], lu.dense_rows[best] = lu.dense_rows[best], lu.dense_rows[top]
    values[top], values[best] = values[best], values[top]
    for number in range(lu.dense_columns.size):
        other = lu.dense.data + number * size
        other[top], other[best] = other[best], other[top]
        if fabs(other[top]) > NEGLIGIBLE:
            factor = other[top] / values[top]
            for index in range(top + 1, size):
                other[index] -= factor * values[index]
    lu.factor.work += 3 * size + lu.dense_columns.size * (8 + (size - top) // 4)


cdef cppclass Markowitz:
    void begin(Factor* factor, Vec[Vec[Entry]]* matrix, uint32_t rows) noexcept nogil:
        this.factor, this.matrix, this.is_dense = factor, matrix, False
        factor.lower.clear()
        factor.upper.clear()
        factor.lower_steps.clear()
        factor.lower_steps.grow_with(rows, NONE)
        this.columns.clear()
        this.owners.clear()
        this.owners.grow_with(rows, NONE)
        this.patterns.grow(rows)
        for row in range(rows):
            this.patterns[row].clear()
        this.multipliers.grow(rows)
        this.met.clear()
        this.met.grow(rows)
        this.visit = 0
        factor.work += 200 + 20 * rows

    void take_slack(uint32_t row) noexcept nogil:
        this.factor.lower_steps[row] = this.factor.lower.lines.size
        this.factor.lower.begin_line(row, 1)
        this.factor.upper.begin_line(row, 1)

    void take_singletons() noexcept nogil:
        this.factor.upper.first = this.factor.upper.lines.size
        list_patterns(this)
        take_column_singletons(this)
        this.factor.lower.first = this.factor.lower.lines.size
        take_row_singletons(this)
        load_nucleus(this)

    bint step() noexcept nogil:
        cdef Pivot pivot = Pivot(NONE, NONE, 0)
        if this.is_dense and this.dense_columns.size:
            eliminate_dense(this)
            return True
        if this.entries_left and not this.is_dense:
            if 2 * this.entries_left > <uint64_t>this.columns_left * this.rows_left:
                load_dense(this)
                return True
            pivot = find_pivot(this)
        if pivot.row != NONE:
            eliminate(this, pivot)
            return True
        for row in range(this.owners.size):
            if is_open(this, row):
                this.take_slack(row)
        this.factor.finish()
        return False

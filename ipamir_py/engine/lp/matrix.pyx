from libc.math cimport fabs

from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.lp.sparse_vector cimport NEGLIGIBLE

cdef enum:
    WORK_PER_DROP = 8  # for each priced entry, with that of putting columns back later


cdef inline uint32_t collect(
    double* sums, uint32_t column, const int8_t* sides, Entry* place
) noexcept nogil:
    """1 if it counts."""
    cdef double value = sums[column]
    sums[column] = 0
    place.index, place.value = column, value
    return (fabs(value) > NEGLIGIBLE) & (sides[column] != 0)


cdef inline void renumber(Vec[Entry]* entries, Vec[uint32_t]& numbers) noexcept nogil:
    cdef uint32_t kept = 0
    for entry in entries[0]:
        entries[0][kept] = Entry(numbers[entry.index], entry.value)
        kept += numbers[entry.index] != NONE
    entries.truncate(kept)


cdef cppclass Matrix:
    void add_column() noexcept nogil:
        this.priced.push(this.by_column.size)
        this.by_column.push_blank()
        this.is_priced.push(True)
        this.sums.push(0)

    void add_row(Vec[Entry]& entries) noexcept nogil:
        cdef Vec[Entry]* row = this.by_row.push_blank()
        row.reserve(entries.size)
        for entry in entries:
            this.by_column[entry.index].push(Entry(this.by_row.size - 1, entry.value))
            if this.is_priced[entry.index]:
                row.push_reserved(entry)
        this.priced_entries += row.size

    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil:
        cdef Vec[uint32_t] numbers
        cdef uint32_t kept = 0, number
        for row in range(is_doomed.size):
            number = NONE if is_doomed[row] else kept
            numbers.push(number)
            if is_doomed[row]:
                this.priced_entries -= this.by_row[row].size
            else:
                this.by_row.swap_elements(kept, row)
                kept += 1
        this.by_row.truncate(kept)
        for column in range(this.by_column.size):
            this.work += 10 + this.by_column[column].size
            renumber(&this.by_column[column], numbers)

    void start_pricing(uint32_t column) noexcept nogil:
        cdef Vec[Entry]* entries = &this.by_column[column]
        this.is_priced[column] = True
        this.priced.push(column)
        for entry in entries[0]:
            this.by_row[entry.index].push(Entry(column, entry.value))
        this.priced_entries += entries.size
        this.work += 10 + 3 * entries.size

    void drop_fixed(const double* lower, const double* upper) noexcept nogil:
        cdef uint32_t kept = 0
        cdef Entry* entries
        if this.wasted <= WORK_PER_DROP * (this.priced_entries + this.by_row.size):
            return
        this.work += 2 * this.priced.size + this.priced_entries + 10 * this.by_row.size
        for column in this.priced:
            this.is_priced[column] = lower[column] != upper[column]
            this.priced[kept] = column
            kept += this.is_priced[column]
        this.priced.truncate(kept)
        this.priced_entries = this.fixed_entries = this.wasted = 0
        for row in range(this.by_row.size):
            entries, kept = this.by_row[row].data, 0
            for entry in this.by_row[row]:
                entries[kept] = entry
                kept += this.is_priced[entry.index]
            this.by_row[row].truncate(kept)
            this.priced_entries += kept

    void price(SparseVector* factors, const int8_t* sides, Vec[Entry]& result) noexcept nogil:
        cdef double* sums = this.sums.data
        cdef uint64_t read = 0
        cdef uint32_t size = 0
        cdef double factor
        cdef Entry* place
        for row in factors.support:
            factor = factors.values[row]
            read += this.by_row[row].size
            for entry in this.by_row[row]:
                sums[entry.index] += factor * entry.value
        result.reserve(this.priced.size + 1)
        place = result.data
        if read + 8 * factors.support.size > this.priced.size:
            for column in this.priced:
                size += collect(sums, column, sides, place + size)
        else:
            for row in factors.support:
                for entry in this.by_row[row]:
                    size += collect(sums, entry.index, sides, place + size)
        result.size = size
        read = 2 * read // 3 + min(read + 8 * factors.support.size, this.priced.size)
        this.work += 10 * factors.support.size + read
        this.wasted += <uint64_t>(<double>read * this.fixed_entries / (this.priced_entries + 1))

    double dot(uint32_t column, const double* by_row) noexcept nogil:
        cdef double total = 0
        for entry in this.by_column[column]:
            total += entry.value * by_row[entry.index]
        this.work += 15 + this.by_column[column].size
        return total

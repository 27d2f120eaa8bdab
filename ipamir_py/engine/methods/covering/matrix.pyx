from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.bits cimport count_common, insert
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.methods.covering.table cimport row_count


cdef inline void mark_rows(Word* first, uint32_t stride, Word rows, uint32_t place) noexcept nogil:
    while rows:
        insert(first + lowest_bit(rows) * stride, place)
        rows &= rows - 1


cdef cppclass Matrix:
    bint has_all(Vec[uint32_t]& columns) noexcept nogil:
        for column in columns:
            if this.places[column] == NONE:
                return False
        return True

    void begin(Table* table, Vec[uint32_t]& columns) noexcept nogil:
        this.table = table
        this.columns.copy_from(columns)
        this.places.clear()
        this.places.grow_with(table.columns.size, NONE)
        this.weights.clear()
        this.lightest = ~0ULL
        this.total_weight = 0
        for column in columns:
            this.places[column] = this.weights.size
            this.weights.push(table.columns[column].weight)
            this.lightest = min(this.lightest, this.weights.last())
            this.total_weight += this.weights.last()
        this.is_uniform = this.total_weight == <Cost>this.lightest * columns.size
        this.width = max((columns.size + 63) // 64, 1u)
        this.rows = 0
        this.words.clear()

    void add_block(Stop* stop) noexcept nogil:
        cdef uint32_t block = this.rows // 64
        cdef uint32_t shift = this.rows % 64
        cdef uint32_t stride = 2 * this.width
        cdef uint32_t count = min(64 - shift, row_count(this.table) - this.rows)
        cdef Word* first
        this.words.grow_with(this.words.size + <size_t>count * stride, 0)
        first = &this.words[<size_t>this.rows * stride]
        for place in range(this.columns.size):
            column = &this.table.columns[this.columns[place]]
            mark_rows(first, stride, column.positives[block] >> shift, place)
            mark_rows(first + this.width, stride, column.negatives[block] >> shift, place)
        this.rows += count
        stop.ticks += 1 + <uint64_t>this.columns.size * (8 + count) // 16

    bint is_spared_outside(uint32_t row) noexcept nogil:
        cdef Word* negatives = &this.words[(2 * <size_t>row + 1) * this.width]
        return count_common(negatives, negatives, this.width) < this.table.negative_counts[row]

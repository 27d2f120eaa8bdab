from libc.stdint cimport UINT32_MAX, uint64_t

from ipamir_py.engine.base.bits cimport bit_of, count_common
from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.methods.covering.table cimport Column, block_count, row_count

cdef enum:
    MOST_ROUNDS = 3
    # When clauses come one per solution, a solution with a column that often spares them tends to
    # be cut off by a clause that it spares too, which cuts off little else. So those go last.
    SPARING_PENALTY = 100


cdef inline bint dominates(
    Dominance* dominance, uint32_t first, uint32_t second, Stop* stop
) noexcept nogil:
    cdef Column* strong = &dominance.table.columns[first]
    cdef Column* weak = &dominance.table.columns[second]
    cdef uint32_t block = dominance.relevant.size
    cdef Word against = 0
    if (dominance.degrees[first].negatives > dominance.degrees[second].negatives
            or strong.weight > weak.weight):
        return False
    while block and not against:
        block -= 1
        against = dominance.relevant[block] & ((weak.positives[block] & ~strong.positives[block])
                                               | (strong.negatives[block] & ~weak.negatives[block]))
    stop.ticks += (dominance.relevant.size - block) // 4
    return not against


cdef inline bint is_needless(Dominance* dominance, uint32_t column, Stop* stop) noexcept nogil:
    if dominance.degrees[column].positives == 0:
        return True
    stop.ticks += 1 + dominance.kept.size // 3
    for other in dominance.kept:
        if dominates(dominance, other, column, stop):
            return True
    return False


cdef inline uint64_t prior(Dominance* dominance, uint32_t column) noexcept nogil:
    cdef Degree degree = dominance.degrees[column]
    cdef uint64_t units = dominance.table.columns[column].weight // dominance.table.unit
    cdef uint64_t penalty = 1 + <uint64_t>degree.negatives * SPARING_PENALTY
    return (<uint64_t>degree.positives << 32) // penalty // units


cdef cppclass Dominance:
    void begin(Table* table) noexcept nogil:
        this.table = table
        this.rows = row_count(table)
        this.relevant.clear()
        this.relevant.grow_with(block_count(table), ~0ULL)
        if this.rows % 64:
            this.relevant[this.relevant.size - 1] = bit_of(this.rows) - 1
        this.degrees.grow(table.columns.size)
        this.kept.clear()
        for column in range(table.columns.size):
            this.kept.push(column)
        this.rounds = 0
        this.begin_round()

    bint run(Stop* stop) noexcept nogil:
        while (not this.is_counting or this.count(stop)) and this.sift(stop):
            if not this.lost_rows or this.rounds == MOST_ROUNDS:
                this.rank()
                return True
            this.begin_round()
        return False

    void begin_round() noexcept nogil:
        this.rounds += 1
        this.candidates.clear()
        this.counted = this.sifted = 0
        this.is_counting = True
        this.lost_rows = False

    bint count(Stop* stop) noexcept nogil:
        cdef uint32_t blocks = this.relevant.size
        cdef uint64_t weakness
        while this.counted < this.kept.size:
            if should_yield(stop):
                return False
            index = this.kept[this.counted]
            column = &this.table.columns[index]
            degree = &this.degrees[index]
            degree.positives = count_common(column.positives.data, this.relevant.data, blocks)
            degree.negatives = count_common(column.negatives.data, this.relevant.data, blocks)
            weakness = this.rows + degree.negatives - degree.positives
            if degree.positives or degree.negatives:
                this.candidates.push(
                    ranked(weakness << 32 | min(column.weight, <uint64_t>UINT32_MAX), index))
            this.counted += 1
            stop.ticks += 4 + blocks // 3
        this.candidates.sort()
        this.kept.clear()
        this.is_counting = False
        return True

    bint sift(Stop* stop) noexcept nogil:
        cdef uint32_t column
        while this.sifted < this.candidates.size:
            if should_yield(stop):
                return False
            column = this.candidates[this.sifted].item
            this.sifted += 1
            if not is_needless(this, column, stop):
                this.kept.push(column)
            elif this.degrees[column].negatives:
                this.lost_rows = True
                for block in range(this.relevant.size):
                    this.relevant[block] &= ~this.table.columns[column].negatives[block]
                stop.ticks += this.relevant.size // 8
        return True

    void rank() noexcept nogil:
        this.candidates.clear()
        for column in this.kept:
            this.candidates.push(ranked(~prior(this, column), column))
        this.candidates.sort()
        for index in range(this.kept.size):
            this.kept[index] = this.candidates[index].item

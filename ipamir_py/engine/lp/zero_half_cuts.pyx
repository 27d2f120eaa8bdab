from libc.math cimport fabs
from libc.stdint cimport uint8_t

from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.bits cimport contains, toggle
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.lp.lp cimport ActiveRow, activity_of, is_fractional, sort_key

cdef extern from *:
    const double MOST_LOSS "0.9"  # of the 1 by which rounding tightens the sum
    const double HEAVIEST_ROW "0x1p40"

cdef enum:
    MOST_SIDES = 4000
    MOST_BITS = 1 << 26
    MOST_SUMS = 200  # that are rounded


cdef inline uint64_t* sum_at(ZeroHalfCuts* cuts, uint32_t number) noexcept nogil:
    return cuts.bits.data + <size_t>number * cuts.width


cdef inline void rank_columns(ZeroHalfCuts* cuts) noexcept nogil:
    cdef Vec[double]* values = &cuts.lp.solver.values
    cdef Vec[Ranked] order
    for column in range(values.size):
        if is_fractional(values[0][column]):
            order.push(ranked(sort_key(fabs(values[0][column] - 0.5)), column))
    order.sort()
    cuts.ranks.clear()
    cuts.ranks.grow_with(values.size, NONE)
    cuts.distances.clear()
    for entry in order:
        cuts.ranks[entry.item] = cuts.distances.size
        cuts.distances.push(0.5 - fabs(values[0][entry.item] - 0.5))
    cuts.lp.context.stop.ticks += values.size // 4 + 4 * order.size


cdef inline double slack_of(Lp* lp, ActiveRow* row, bint is_upper) noexcept nogil:
    cdef double activity = activity_of(lp, row)
    return max(<double>row.upper - activity if is_upper else activity - <double>row.lower, 0)


cdef inline bint has_fractional(ZeroHalfCuts* cuts, ActiveRow* row) noexcept nogil:
    for term in row.terms:
        if cuts.ranks[var_of(term.lit)] != NONE:
            return True
    return False


cdef inline void list_sides(ZeroHalfCuts* cuts) noexcept nogil:
    cdef Lp* lp = cuts.lp
    cdef Vec[Ranked] order
    cdef bint is_upper
    for number in range(lp.rows.size):
        row = &lp.rows[number]
        lp.context.stop.ticks += 2 + row.terms.size // 2
        if row.norm < HEAVIEST_ROW and has_fractional(cuts, row):
            is_upper = 2 * activity_of(lp, row) > <double>(row.lower + row.upper)
            slack = slack_of(lp, row, is_upper)
            if slack < MOST_LOSS:
                order.push(ranked(<uint64_t>(1000 * slack) << 32 | row.terms.size,
                                  2 * number + is_upper))
    order.sort()
    order.truncate(min(order.size, <uint32_t>MOST_SIDES))
    cuts.sides.clear()
    cuts.slacks.clear()
    for entry in order:
        is_upper = entry.item & 1
        cuts.sides.push(Summand(entry.item >> 1, 1 if is_upper else -1, is_upper))
        cuts.slacks.push(0.001 * (entry.key >> 32))


cdef inline void fill_sum(ZeroHalfCuts* cuts, uint32_t number) noexcept nogil:
    """A column that is nearer to 1 is complemented."""
    cdef ActiveRow* row = &cuts.lp.rows[cuts.sides[number].row]
    cdef uint64_t* words = sum_at(cuts, number)
    cdef bint is_odd = (row.upper if cuts.sides[number].is_upper else row.lower) & 1
    for term in row.terms:
        if term.weight & 1:
            is_odd ^= cuts.lp.solver.values[var_of(term.lit)] > 0.5
            if cuts.ranks[var_of(term.lit)] != NONE:
                toggle(words, cuts.ranks[var_of(term.lit)])
    if is_odd:
        toggle(words, cuts.distances.size)
    toggle(words, cuts.distances.size + 1 + number)
    cuts.lp.context.stop.ticks += 2 + row.terms.size // 3 + cuts.width // 8


cdef inline double loss_of(ZeroHalfCuts* cuts, uint32_t number) noexcept nogil:
    """At least MOST_LOSS if it gives no cut."""
    cdef uint64_t* words = sum_at(cuts, number)
    cdef uint32_t columns = cuts.distances.size, bit
    cdef uint64_t rest
    cdef double loss = 0 if contains(words, columns) else 1
    for word in range(cuts.width):
        rest = words[word]
        while rest and loss < MOST_LOSS:
            bit = 64 * word + lowest_bit(rest)
            rest &= rest - 1
            if bit < columns:
                loss += cuts.distances[bit]
            elif bit > columns:
                loss += cuts.slacks[bit - columns - 1] + 1e-4  # short sums give sparse cuts
    cuts.lp.context.stop.ticks += 4 + cuts.width // 4
    return loss


cdef inline void eliminate(
    ZeroHalfCuts* cuts, uint32_t rank, Vec[uint8_t]& is_pivot
) noexcept nogil:
    cdef uint64_t* pivot = NULL
    cdef uint64_t* words
    cdef uint32_t number = 0, width = cuts.width
    while number < is_pivot.size and (is_pivot[number] or not contains(sum_at(cuts, number), rank)):
        number += 1
    cuts.lp.context.stop.ticks += is_pivot.size // 3
    if number == is_pivot.size or cuts.slacks[number] > cuts.distances[rank]:
        return
    is_pivot[number], pivot = True, sum_at(cuts, number)
    for number in range(is_pivot.size):
        words = sum_at(cuts, number)
        if words != pivot and contains(words, rank):
            cuts.lp.context.stop.ticks += 1 + width // 16
            for word in range(width):
                words[word] ^= pivot[word]


cdef cppclass ZeroHalfCuts:
    void separate(MirCuts* mir, Candidates* candidates, uint64_t ticks) noexcept nogil:
        cdef Stop* stop = &candidates.lp.context.stop
        cdef uint64_t deadline = stop.ticks + ticks
        cdef Vec[uint8_t] is_pivot
        cdef Vec[Ranked] order
        this.lp = candidates.lp
        rank_columns(this)
        list_sides(this)
        this.width = (this.distances.size + this.sides.size) // 64 + 1
        if 64ULL * this.width * this.sides.size > MOST_BITS:
            return
        this.bits.clear()
        this.bits.grow(this.width * this.sides.size)
        is_pivot.grow(this.sides.size)
        for number in range(this.sides.size):
            fill_sum(this, number)
        for rank in range(this.distances.size):
            if stop.ticks < deadline and not user_stopped(stop):
                eliminate(this, rank, is_pivot)
        for number in range(this.sides.size):
            loss = loss_of(this, number)
            if loss < MOST_LOSS:
                order.push(ranked(sort_key(loss), number))
        order.sort()
        order.truncate(min(order.size, <uint32_t>MOST_SUMS))
        for entry in order:
            if stop.ticks > deadline + ticks or user_stopped(stop):
                break
            mir.summands.clear()
            for side in range(this.sides.size):
                if contains(sum_at(this, entry.item), this.distances.size + 1 + side):
                    mir.summands.push(this.sides[side])
            stop.ticks += this.sides.size // 8
            mir.separate_half(candidates)

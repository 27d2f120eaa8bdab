from libc.math cimport fabs

from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.constraints cimport row_of, term_of
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, is_negative, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.lp.candidates cimport PARITY_CUT, STATED_ROW, RowKind
from ipamir_py.engine.lp.lp cimport Lp, is_fractional, objective_of, sort_key

cdef enum:
    MOST_WORDS = 1 << 20
    LEAST_GAIN = 300  # one part in so many of the bound
    MOST_STALLED_ROUNDS = 5


cdef inline void offer_facet(
    ParityCuts* cuts, const Lit* lits, uint32_t size, Candidates* candidates, RowKind kind
) noexcept nogil:
    """The one that forbids the assignment of even parity that is nearest to the point."""
    cdef double* point = candidates.lp.point.data
    cdef double distance = 0
    cdef uint32_t least_sure = 0
    cdef bint is_odd = False
    cdef Lit lit
    cuts.terms.clear()
    candidates.lp.context.stop.ticks += 1 + size // 3
    for index in range(size):
        lit = lits[index] if point[lits[index]] > 0.5 else negate(lits[index])
        is_odd ^= lit == lits[index]
        distance += 1 - point[lit]
        if distance >= 1:
            return
        cuts.terms.push(term_of(lit, 1))
        if point[lit] < point[cuts.terms[least_sure].lit]:
            least_sure = index
    if is_odd:
        cuts.terms[least_sure].lit = negate(cuts.terms[least_sure].lit)
    if size:
        candidates.offer_row(row_of(cuts.terms, size - 1, NONE), kind)


cdef inline bint has_fractional(Lp* lp, const Lit* lits, uint32_t size) noexcept nogil:
    for index in range(size):
        if is_fractional(lp.point[lits[index]]):
            return True
    return False


cdef inline uint32_t fill_matrix(
    Lp* lp, ClauseList* xors, Vec[Var]& variables, Vec[uint64_t]& bits
) noexcept nogil:
    """With the XORs that have a fractional variable. The columns are `variables`, the most
    fractional first, and last the sum. Returns the words in a row, or 0 if it is too large."""
    cdef Vec[uint32_t] places, columns
    cdef Vec[Ranked] order
    cdef uint32_t width, column
    cdef uint64_t* row
    cdef bint is_odd
    columns.grow(lp.point.size // 2)
    for xor in xors[0]:
        if has_fractional(lp, xor.lits, xor.size):
            places.push(xors.place_of(xor))
            for lit in xor:
                if not columns[var_of(lit)]:
                    columns[var_of(lit)] = True
                    order.push(ranked(sort_key(fabs(lp.point[lit] - 0.5)), var_of(lit)))
    width = order.size // 64 + 1
    lp.context.stop.ticks += xors.words // 3 + columns.size // 16 + 4 * order.size
    if <uint64_t>width * places.size > MOST_WORDS:
        return 0
    order.sort()
    for entry in order:
        columns[entry.item] = variables.size
        variables.push(entry.item)
    bits.grow(width * places.size)
    for number in range(places.size):
        row, is_odd = &bits[number * width], True
        for lit in xors.at(places[number]):
            column = columns[var_of(lit)]
            row[column >> 6] |= 1ULL << (column & 63)
            is_odd ^= is_negative(lit)
        row[variables.size >> 6] |= <uint64_t>is_odd << (variables.size & 63)
    return width


cdef inline void eliminate(
    Vec[uint64_t]& bits, uint32_t width, uint32_t column, Vec[bint]& is_pivot, Stop* stop
) noexcept nogil:
    """From all rows but one, if some row that is no pivot yet has it."""
    cdef uint64_t* words = bits.data + (column >> 6)
    cdef uint64_t mask = 1ULL << (column & 63)
    cdef uint32_t pivot = 0
    stop.ticks += is_pivot.size // 3
    while pivot < is_pivot.size and (is_pivot[pivot] or not words[pivot * width] & mask):
        pivot += 1
    if pivot == is_pivot.size:
        return
    is_pivot[pivot] = True
    for row in range(is_pivot.size):
        if row != pivot and words[row * width] & mask:
            stop.ticks += 1 + width // 12
            for word in range(width):
                bits[row * width + word] ^= bits[pivot * width + word]


cdef inline void read_xor(
    const uint64_t* row, uint32_t width, Vec[Var]& variables, Vec[Lit]& lits
) noexcept nogil:
    cdef bint is_odd = False
    cdef uint32_t column
    cdef uint64_t rest
    lits.clear()
    for word in range(width):
        rest = row[word]
        while rest:
            column = (word << 6) + lowest_bit(rest)
            rest &= rest - 1
            if column == variables.size:
                is_odd = True
            else:
                lits.push(positive(variables[column]))
    if lits.size and not is_odd:
        lits[0] = negate(lits[0])


cdef inline bint has_stalled(ParityCuts* cuts, Lp* lp) noexcept nogil:
    """There are so many sums that some cut is nearly always found, however useless."""
    cdef double objective = <double>lp.offset + objective_of(lp)
    if fabs(objective - cuts.last_objective) * LEAST_GAIN > objective:
        cuts.last_objective, cuts.stalled_rounds = objective, 0
    cuts.stalled_rounds += 1
    return cuts.stalled_rounds > MOST_STALLED_ROUNDS


cdef cppclass ParityCuts:
    void offer_stated(ClauseList* xors, Candidates* candidates) noexcept nogil:
        for xor in xors[0]:
            offer_facet(this, xor.lits, xor.size, candidates, STATED_ROW)

    void separate(ClauseList* xors, Candidates* candidates, uint64_t ticks) noexcept nogil:
        cdef Lp* lp = candidates.lp
        cdef Stop* stop = &lp.context.stop
        cdef uint64_t deadline = stop.ticks + ticks
        cdef Vec[Var] variables
        cdef Vec[uint64_t] bits
        cdef Vec[bint] is_pivot
        cdef Vec[Lit] lits
        if xors.count < 2 or has_stalled(this, lp):
            return
        cdef uint32_t width = fill_matrix(lp, xors, variables, bits)
        if width == 0:
            return
        is_pivot.grow(bits.size // width)
        for column in range(variables.size):
            if (stop.ticks > deadline or user_stopped(stop)
                    or not is_fractional(lp.point[positive(variables[column])])):
                break
            eliminate(bits, width, column, is_pivot, stop)
        for row in range(is_pivot.size):
            if stop.ticks > deadline + ticks or user_stopped(stop):
                break
            read_xor(&bits[row * width], width, variables, lits)
            offer_facet(this, lits.data, lits.size, candidates, PARITY_CUT)

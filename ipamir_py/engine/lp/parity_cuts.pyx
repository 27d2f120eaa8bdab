from libc.math cimport fabs

from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.bits cimport contains, insert
from ipamir_py.engine.base.constraints cimport row_of, term_of
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, is_negative, negate, positive, var_of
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


cdef inline uint64_t* row_at(ParityCuts* cuts, uint32_t number) noexcept nogil:
    return &cuts.bits[number * cuts.width]


cdef inline bint fill_matrix(ParityCuts* cuts, Lp* lp, ClauseList* xors) noexcept nogil:
    """With the XORs that have a fractional variable. False if it would be too large."""
    cdef Vec[Var]* variables = &cuts.variables
    cdef Vec[uint32_t] places, columns
    cdef Vec[Ranked] order
    cdef uint32_t column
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
    cuts.width = order.size // 64 + 1
    lp.context.stop.ticks += xors.words // 3 + columns.size // 16 + 4 * order.size
    if <uint64_t>cuts.width * places.size > MOST_WORDS:
        return False
    order.sort()
    variables.clear()
    for entry in order:
        columns[entry.item] = variables.size
        variables.push(entry.item)
    cuts.bits.clear()
    cuts.bits.grow(cuts.width * places.size)
    cuts.pivot_sizes.clear()
    for number in range(places.size):
        row, is_odd = row_at(cuts, number), True
        cuts.pivot_sizes.push(xors.at(places[number]).size)
        for lit in xors.at(places[number]):
            column = columns[var_of(lit)]
            insert(row, column)
            is_odd ^= is_negative(lit)
        if is_odd:
            insert(row, variables.size)
    return True


cdef inline void read_xor(ParityCuts* cuts, uint32_t number) noexcept nogil:
    """Into `lits`."""
    cdef bint is_odd = False
    cdef uint32_t column
    cdef uint64_t rest
    cuts.lits.clear()
    for word in range(cuts.width):
        rest = row_at(cuts, number)[word]
        while rest:
            column = (word << 6) + lowest_bit(rest)
            rest &= rest - 1
            if column == cuts.variables.size:
                is_odd = True
            else:
                cuts.lits.push(positive(cuts.variables[column]))
    if cuts.lits.size and not is_odd:
        cuts.lits[0] = negate(cuts.lits[0])


cdef inline void eliminate(
    ParityCuts* cuts, uint32_t column, Candidates* candidates
) noexcept nogil:
    """By the shortest row that may be the pivot. Each sum on the way is tried, since the early ones
    are short, and so make the deepest cuts."""
    cdef Stop* stop = &candidates.lp.context.stop
    cdef uint32_t pivot = NONE, shortest = NONE
    cdef Vec[uint32_t] users
    for number in range(cuts.pivot_sizes.size):
        if contains(row_at(cuts, number), column):
            users.push(number)
            if cuts.pivot_sizes[number] < shortest:
                pivot, shortest = number, cuts.pivot_sizes[number]
    stop.ticks += cuts.pivot_sizes.size // 3
    if pivot == NONE:
        return
    cuts.pivot_sizes[pivot] = NONE
    for number in users:
        if number == pivot or user_stopped(stop):
            continue
        for word in range(cuts.width):
            row_at(cuts, number)[word] ^= row_at(cuts, pivot)[word]
        read_xor(cuts, number)
        if cuts.pivot_sizes[number] != NONE:
            cuts.pivot_sizes[number] = cuts.lits.size
        stop.ticks += 1 + cuts.width // 6 + cuts.lits.size // 4
        offer_facet(cuts, cuts.lits.data, cuts.lits.size, candidates, PARITY_CUT)


cdef inline bint has_stalled(ParityCuts* cuts, Lp* lp) noexcept nogil:
    """There are so many sums that some cut is nearly always found, however useless."""
    cdef double objective = objective_of(lp)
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
        if xors.count < 2 or has_stalled(this, lp) or not fill_matrix(this, lp, xors):
            return
        for column in range(this.variables.size):
            if (stop.ticks > deadline or user_stopped(stop)
                    or not is_fractional(lp.point[positive(this.variables[column])])):
                break
            eliminate(this, column, candidates)

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.constraints cimport Row, Term, row_of, total_weight
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.hash_index cimport HashIndex
from ipamir_py.engine.base.literals cimport NONE, Cost, negate, var_of
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.sat.propagators.inference cimport add_cause, infer


cdef inline Row open_part(Trail* trail, Row row, Vec[Term]& terms) noexcept nogil:
    """With its terms in order of their trailing zeros, then of their variables."""
    cdef Vec[Ranked] order
    cdef Cost bound = row.bound
    for index in range(row.size):
        term = row.terms[index]
        if trail.values[term.lit] > 0:
            bound -= term.weight
        elif trail.values[term.lit] == 0:
            order.push(ranked((<uint64_t>lowest_bit(term.weight) << 32) + term.lit, index))
    order.sort()
    terms.clear()
    for entry in order:
        terms.push(row.terms[entry.item])
    trail.context.stop.ticks += 4 + 3 * row.size
    return row_of(terms, bound, NONE)


cdef inline uint64_t hash_of(Row row, uint32_t flip) noexcept nogil:
    cdef uint64_t hash = 0
    for term in row:
        hash = scramble(hash + (term.lit ^ flip)) + term.weight
    return scramble(hash)


cdef inline bint are_opposite(Row first, Row second) noexcept nogil:
    if first.size != second.size or first.bound + second.bound != total_weight(first):
        return False
    for index in range(first.size):
        if (first.terms[index].lit != negate(second.terms[index].lit)
                or first.terms[index].weight != second.terms[index].weight):
            return False
    return True


cdef inline void add_lowest_bit(Row equation, ClauseList* xors) noexcept nogil:
    cdef uint32_t bit = lowest_bit(equation.terms[0].weight)
    cdef Vec[Lit] lits
    for term in equation:
        if lowest_bit(term.weight) == bit:
            lits.push(term.lit)
    if not (<uint64_t>equation.bound >> bit) & 1:
        lits[0] = negate(lits[0])
    xors.add(lits.data, lits.size)


cdef inline bint conclude(Residues* state, Row equation, uint32_t end, Lit lit) noexcept nogil:
    """From the terms before `end`."""
    state.causes.clear()
    for index in range(end):
        if var_of(equation.terms[index].lit) != var_of(lit):
            add_cause(state.trail, var_of(equation.terms[index].lit), state.causes)
    state.trail.context.statistics.residue_inferences += 1
    return infer(state.trail, lit, state.causes)


cdef inline bint propagate_equation(Residues* state, Row equation) noexcept nogil:
    cdef Trail* trail = state.trail
    cdef uint64_t rest = <uint64_t>equation.bound  # less the true terms so far, modulo 2^64
    cdef uint32_t end = 0, bit
    cdef Term* free
    while end < equation.size:
        bit = lowest_bit(equation.terms[end].weight)
        if rest & ((1ULL << bit) - 1):
            return conclude(state, equation, end, NONE)
        free = NULL
        while end < equation.size and lowest_bit(equation.terms[end].weight) == bit:
            if trail.values[equation.terms[end].lit] > 0:
                rest -= equation.terms[end].weight
            elif trail.values[equation.terms[end].lit] == 0:
                if free != NULL:
                    trail.context.stop.ticks += 1 + end // 4
                    return True
                free = &equation.terms[end]
            end += 1
        if free != NULL and (rest >> bit) & 1:
            rest -= free.weight
            conclude(state, equation, end, free.lit)
        elif free != NULL:
            conclude(state, equation, end, negate(free.lit))
    trail.context.stop.ticks += 1 + end // 4
    return True


cdef cppclass Residues:
    void find(Trail* trail, ClauseList* xors) noexcept nogil:
        cdef RowList sides
        cdef HashIndex index
        cdef Vec[Term] terms
        this.trail = trail
        this.equations.clear()
        for number in range(trail.rows.stored.count):
            row = trail.rows.stored.at(number)
            trail.context.stop.ticks += 1
            if user_stopped(&trail.context.stop):
                return
            if row.terms[0].weight == 1 or (row.relax_lit != NONE
                                            and trail.values[row.relax_lit] >= 0):
                continue
            row = open_part(trail, row, terms)
            if row.size == 0 or lowest_bit(terms[0].weight) == lowest_bit(terms.last().weight):
                continue
            other = index.first(hash_of(row, 1))
            if other != NONE and are_opposite(row, sides.at(other)):
                this.equations.add(row)
                add_lowest_bit(row, xors)
            else:
                index.add(hash_of(row, 0))
                sides.add(row)

    bint propagate() noexcept nogil:
        for number in range(this.equations.count):
            if not propagate_equation(this, this.equations.at(number)):
                return False
            if user_stopped(&this.trail.context.stop):
                break
        return True

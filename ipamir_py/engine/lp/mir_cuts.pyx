from libc.math cimport fabs, ilogb, ldexp, llround
from libc.stdint cimport uint64_t

from ipamir_py.engine.base.constraints cimport Term, row_of, term_of
from ipamir_py.engine.base.literals cimport NONE, Weight, is_negative, literal, negate, var_of
from ipamir_py.engine.lp.candidates cimport MIR_CUT, ZERO_HALF_CUT, efficacy_of
from ipamir_py.engine.lp.lp cimport ActiveRow, activity_of, is_fractional
from ipamir_py.engine.lp.mir_logging cimport log_mir_cut
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint

cdef extern from *:
    const double LARGEST_SUM "0x1p58"  # of all sizes in a combination
    const double LEAST_FRACTION "0.02"  # of the right side, from either whole number

cdef enum:
    MOST_DIVISORS = 8
    HEAVIEST_WEIGHT = 1 << 16  # of a cut
    LEAST_PRECISION_BITS = 20


cdef inline int64_t coefficient_of(MirCuts* cuts, Term term) noexcept nogil:
    """On the column as it is complemented."""
    cdef int64_t weight = term.weight
    return -weight if is_negative(term.lit) != is_complemented(cuts, var_of(term.lit)) else weight


cdef inline Cost side_of(MirCuts* cuts, Summand summand) noexcept nogil:
    """Its bound, once the columns are complemented."""
    cdef ActiveRow* row = &cuts.lp.rows[summand.row]
    cdef Cost side = row.upper if summand.is_upper else row.lower
    for term in row.terms:
        if is_complemented(cuts, var_of(term.lit)):
            side += coefficient_of(cuts, term)
    return side


cdef inline void add_up(MirCuts* cuts) noexcept nogil:
    cdef Lp* lp = cuts.lp
    for column in cuts.support:
        cuts.sum[column] = cuts.is_in_support[column] = 0
    cuts.support.clear()
    cuts.sum.grow(lp.variables.size)
    cuts.is_in_support.grow(lp.variables.size)
    cuts.rounded.grow(lp.variables.size)
    cuts.right_side = 0
    for summand in cuts.summands:
        row = &lp.rows[summand.row]
        cuts.right_side += side_of(cuts, summand) * summand.multiplier
        lp.context.stop.ticks += 2 * row.terms.size
        for term in row.terms:
            column = var_of(term.lit)
            cuts.sum[column] += summand.multiplier * coefficient_of(cuts, term)
            if not cuts.is_in_support[column]:
                cuts.is_in_support[column] = True
                cuts.support.push(column)


cdef inline Cost substitute_slack(
    MirCuts* cuts, Summand summand, int64_t divisor, int64_t remainder
) noexcept nogil:
    """Returns what that takes from the right side."""
    cdef ActiveRow* row = &cuts.lp.rows[summand.row]
    cdef int64_t sign = 1 if summand.is_upper else -1
    cdef Cost factor = sign * round_off(sign * summand.multiplier, divisor, remainder)
    if factor == 0 or row.lower == row.upper:
        return 0
    for term in row.terms:
        cuts.rounded[var_of(term.lit)] -= factor * coefficient_of(cuts, term)
    return factor * side_of(cuts, summand)


cdef inline void write_cut(MirCuts* cuts, Cost bound, PbConstraint* cut) noexcept nogil:
    """With small weights. Dividing and rounding down keeps it valid, as no column is negative."""
    cdef Cost divisor = 0, weight
    cdef Cost complements = 0
    for column in cuts.support:
        divisor = max(divisor, cuts.rounded[column], -cuts.rounded[column])
    divisor = divisor // <Cost>HEAVIEST_WEIGHT + 1
    cuts.rounded_side, cuts.scale = bound, divisor
    for column in cuts.support:
        weight = cuts.rounded[column]
        if -divisor < 16 * weight < 0:  # noise from the multipliers, which would make it dense
            bound -= weight
            continue
        if divisor > 1 and weight:
            weight = floor_division(weight, divisor)
        lit = literal(cuts.lp.variables[column], not is_complemented(cuts, column))
        if weight > 0:
            cut.terms.push(term_of(lit, <Weight>weight))
        elif weight < 0:
            cut.terms.push(term_of(negate(lit), <Weight>-weight))
            complements -= weight
    cut.bound = floor_division(bound, divisor) + complements


cdef inline double round_sum(MirCuts* cuts, int64_t divisor, PbConstraint* cut) noexcept nogil:
    """Returns the cut's efficacy."""
    cdef Cost quotient = floor_division(cuts.right_side, divisor)
    cdef int64_t remainder = <int64_t>(cuts.right_side - quotient * divisor)
    cdef Cost bound = quotient * (divisor - remainder)
    cut.terms.clear()
    if remainder == 0:
        return 0
    for column in cuts.support:
        cuts.rounded[column] = round_off(cuts.sum[column], divisor, remainder)
    for summand in cuts.summands:
        bound -= substitute_slack(cuts, summand, divisor, remainder)
    write_cut(cuts, bound, cut)
    cuts.lp.context.stop.ticks += 10 + 4 * cuts.support.size
    return efficacy_of(cuts.lp, row_of(cut.terms, cut.bound, NONE))


cdef inline void list_divisors(MirCuts* cuts, Vec[uint64_t]& divisors) noexcept nogil:
    for column in cuts.support:
        divisor = max(cuts.sum[column], -cuts.sum[column])
        if divisor > 1 and is_fractional(cuts.lp.solver.values[column]):
            divisors.push(divisor)
        if divisors.size == MOST_DIVISORS:
            break
    divisors.sort()


cdef inline bint is_nearer_upper(Lp* lp, ActiveRow* row) noexcept nogil:
    return 2 * activity_of(lp, row) > <double>(row.lower + row.upper)


cdef cppclass MirCuts:
    void separate_row(uint32_t row, bint is_upper, Candidates* candidates) noexcept nogil:
        cdef Vec[uint64_t] divisors
        cdef PbConstraint cut
        cdef double best = 0, efficacy
        cdef int64_t chosen = 0
        this.lp = candidates.lp
        if this.lp.rows[row].norm > LARGEST_SUM:
            return
        this.summands.clear()
        this.summands.push(Summand(row, 1 if is_upper else -1, is_upper))
        add_up(this)
        list_divisors(this, divisors)
        for index in range(divisors.size):
            if index and divisors[index] == divisors[index - 1]:
                continue
            for halvings in range(3):
                divisor = (divisors[index] + (1 << halvings) - 1) >> halvings
                efficacy = round_sum(this, divisor, &cut)
                if efficacy > best:
                    best, chosen = efficacy, divisor
        if chosen:
            round_sum(this, chosen, &cut)
            candidates.offer_cut(&cut, log_mir_cut(this, chosen, &cut), MIR_CUT)

    void separate_half(Candidates* candidates) noexcept nogil:
        cdef PbConstraint cut
        this.lp = candidates.lp
        add_up(this)
        if round_sum(this, 2, &cut) > 0:
            candidates.offer_cut(&cut, log_mir_cut(this, 2, &cut), ZERO_HALF_CUT)

    void separate_tableau_row(uint32_t column, Candidates* candidates) noexcept nogil:
        cdef Lp* lp = candidates.lp
        cdef double size = 1, widest = 1
        cdef PbConstraint cut
        cdef int bits
        this.lp = lp
        if not (LEAST_FRACTION < lp.solver.values[column] < 1 - LEAST_FRACTION
                and lp.solver.tableau_row(column, this.combination)):
            return
        for entry in this.combination:
            row = &lp.rows[entry.index]
            size += fabs(entry.value) * row.scale * row.norm
            widest = max(widest, row.norm)
        if not size < ldexp(LARGEST_SUM, -LEAST_PRECISION_BITS):
            return
        bits = ilogb(LARGEST_SUM / size)
        if ldexp(widest, LEAST_PRECISION_BITS) > ldexp(1, bits):
            return
        this.summands.clear()
        for entry in this.combination:
            row = &lp.rows[entry.index]
            this.summands.push(Summand(entry.index, llround(ldexp(entry.value * row.scale, bits)),
                                       is_nearer_upper(lp, row)))
        add_up(this)
        if round_sum(this, <int64_t>1 << bits, &cut) > 0:
            candidates.offer_cut(&cut, log_mir_cut(this, <int64_t>1 << bits, &cut), MIR_CUT)

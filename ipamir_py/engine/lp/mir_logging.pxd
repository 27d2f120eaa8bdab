# Proves a rounding cut with division alone. With the divisor d and the right side's remainder r,
# the cut is (d - r) E, less some terms, where E is a whole number. If the cut fails, adding those
# terms back and dividing shows that E is too large. Then r times that, with the failure,
# contradicts the sum of the rows.
from libc.stdint cimport int64_t, uint32_t

from ipamir_py.engine.base.constraints cimport Term, row_of
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, literal
from ipamir_py.engine.lp.lp cimport ActiveRow, Lp, problem_lit
from ipamir_py.engine.lp.mir_cuts cimport (
    MirCuts, Summand, floor_division, is_complemented, round_off)
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.logger cimport (
    KEPT, Logger, add_axiom, add_constraint, add_negation, begin_claim, divide_sum, drop_constraint,
    end_at_least, end_list, end_with_sum, is_on, multiply_sum, put_row, put_term)


cdef inline Cost remainder_of(Cost number, Cost divisor) noexcept nogil:
    return number - floor_division(number, divisor) * divisor


cdef inline Lit column_lit(MirCuts* cuts, uint32_t column) noexcept nogil:
    return literal(cuts.lp.variables[column], not is_complemented(cuts, column))


cdef inline void add_slack(Lp* lp, Summand summand, Cost factor) noexcept nogil:
    """That it is at least 0. Only an equation's may have a negative factor."""
    cdef ActiveRow* row = &lp.rows[summand.row]
    cdef bint is_upper = summand.is_upper != (factor < 0)
    cdef Term term
    factor = max(factor, -factor)
    add_constraint(&lp.logger, row.labels[is_upper], factor)
    if factor and row.labels[is_upper] == 0:
        for term in row.terms:
            add_axiom(&lp.logger, problem_lit(lp, term.lit) ^ is_upper, factor * term.weight)


cdef inline void add_failure(
    MirCuts* cuts, int64_t divisor, int64_t remainder, bint rounds_up
) noexcept nogil:
    """With the slacks that rounding takes up to the next multiple, or else with the others."""
    cdef Summand summand
    cdef int64_t coefficient
    cdef Cost part, factor
    add_negation(&cuts.lp.logger, 1)
    for summand in cuts.summands:
        coefficient = summand.multiplier if summand.is_upper else -summand.multiplier
        part, factor = remainder_of(coefficient, divisor), 0
        if (part > remainder) == rounds_up:
            factor = divisor - part if rounds_up else part
        if cuts.lp.rows[summand.row].lower == cuts.lp.rows[summand.row].upper:
            factor += round_off(coefficient, divisor, remainder)  # the cut leaves it out
        add_slack(cuts.lp, summand, factor)


cdef inline Label log_exact_cut(MirCuts* cuts, int64_t divisor) noexcept nogil:
    cdef Logger* logger = &cuts.lp.logger
    cdef int64_t remainder = <int64_t>remainder_of(cuts.right_side, divisor)
    cdef Label label = begin_claim(logger, KEPT)
    cdef uint32_t column
    cdef Cost part
    end_list(logger)
    for column in cuts.support:
        if cuts.rounded[column]:
            put_term(logger, column_lit(cuts, column), -cuts.rounded[column])
    end_at_least(logger, -cuts.rounded_side)
    add_failure(cuts, divisor, remainder, True)
    for column in cuts.support:
        part = remainder_of(cuts.sum[column], divisor)
        if part > remainder:
            add_axiom(logger, column_lit(cuts, column), divisor - part)
    divide_sum(logger, divisor - remainder)
    multiply_sum(logger, remainder)
    add_failure(cuts, divisor, remainder, False)
    end_with_sum(logger)
    return label


cdef inline Label log_mir_cut(MirCuts* cuts, int64_t divisor, PbConstraint* cut) noexcept nogil:
    """Of the latest rounding, if a proof is written."""
    cdef Logger* logger = &cuts.lp.logger
    cdef Label exact, label
    if not is_on(logger):
        return 0
    exact = log_exact_cut(cuts, divisor)
    if cuts.scale == 1:
        return exact
    label = begin_claim(logger, KEPT)
    put_row(logger, row_of(cut.terms, cut.bound, NONE))
    add_constraint(logger, exact, 1)
    add_negation(logger, cuts.scale)
    end_with_sum(logger)
    drop_constraint(logger, exact)
    return label

from ipamir_py.engine.base.constraints cimport row_of, term_of
from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, Weight
from ipamir_py.engine.lp.candidates cimport COVER_CUT, efficacy_of
from ipamir_py.engine.lp.lp cimport INTEGRALITY, sort_key
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.logger cimport (
    KEPT, Logger, add_constraint, add_negation, begin_claim, end_with_sum, is_on, put_row)


cdef inline bint find_cover(CoverCuts* cuts, Row row, const double* point) noexcept nogil:
    """A minimal one, of literals that are nearly true for their weight."""
    cdef Cost excess = -row.bound
    cuts.order.clear()
    cuts.cover.clear()
    for index in range(row.size):
        term = row.terms[index]
        if point[term.lit] > INTEGRALITY:
            cuts.order.push(ranked(sort_key(max(1 - point[term.lit], 0) / term.weight), index))
    cuts.order.sort()
    for entry in cuts.order:
        if excess <= 0:
            cuts.cover.push(entry.item)
            excess += row.terms[entry.item].weight
    if excess <= 0:
        return False
    cuts.order.clear()
    for index in cuts.cover:
        cuts.order.push(ranked(sort_key(max(point[row.terms[index].lit], 0)), index))
    cuts.order.sort()
    for position in range(cuts.order.size):
        weight = row.terms[cuts.order[position].item].weight
        cuts.order[position].key = 0 if weight < excess else weight
        excess -= weight if weight < excess else 0
    cuts.order.sort()
    cuts.cover.clear()
    while cuts.order.size and cuts.order.last().key:
        cuts.cover.push(cuts.order.pop().item)
    return True


cdef inline uint32_t level_heaviest(CoverCuts* cuts, Row row) noexcept nogil:
    """Cuts the heaviest members down to one level, so that the cover weighs just the bound.

    Returns how many those are. The steps are multiplied by that, to stay whole.
    """
    cdef Cost left = row.bound  # for the levelled members to share
    cdef uint32_t levelled = cuts.cover.size
    while left >= <Cost>row.terms[cuts.cover[levelled - 1]].weight * levelled:
        levelled -= 1
        left -= row.terms[cuts.cover[levelled]].weight
    cuts.steps.clear()
    cuts.steps.push(0)
    for rank in range(cuts.cover.size):
        cuts.steps.push(cuts.steps.last() + (
            left if rank < levelled else <Cost>row.terms[cuts.cover[rank]].weight * levelled))
    return levelled


cdef inline uint32_t lifted(CoverCuts* cuts, Cost weight) noexcept nogil:
    """The most members that together weigh less."""
    cdef uint32_t low = 0, high = cuts.steps.size
    while high - low > 1:
        middle = (low + high) // 2
        if cuts.steps[middle] < weight:
            low = middle
        else:
            high = middle
    return low


cdef inline Label log_cut(
    CoverCuts* cuts, Logger* logger, Row row, PbConstraint* cut, Cost levelled
) noexcept nogil:
    """It is the row divided by a hair more than the level, and rounded down."""
    cdef Label label = begin_claim(logger, KEPT)
    put_row(logger, row_of(cut.terms, cut.bound, NONE))
    add_constraint(logger, row.label, levelled * cuts.cover.size)
    add_negation(logger, cuts.steps[1] * cuts.cover.size + 1)
    end_with_sum(logger)
    return label


cdef cppclass CoverCuts:
    void separate(Row row, Candidates* candidates) noexcept nogil:
        cdef PbConstraint cut
        cdef Logger* logger = &candidates.lp.logger
        cdef Cost levelled, weight
        candidates.lp.context.stop.ticks += 10 + 4 * row.size
        if not find_cover(this, row, candidates.lp.point.data):
            return
        levelled = level_heaviest(this, row)
        for term in row:
            weight = lifted(this, levelled * term.weight)
            if is_on(logger):  # it can derive no more than so many whole levels
                weight = min(weight, (levelled * term.weight - 1) // max(this.steps[1], 1))
            cut.terms.push(term_of(term.lit, <Weight>weight))
        for index in this.cover:
            cut.terms[index].weight = max(cut.terms[index].weight, 1)
        cut.bound = this.cover.size - 1
        if efficacy_of(candidates.lp, row_of(cut.terms, cut.bound, NONE)) > 0:
            label = log_cut(this, logger, row, &cut, levelled) if is_on(logger) else 0
            candidates.offer_cut(&cut, label, COVER_CUT)

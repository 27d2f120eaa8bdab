from libc.stdint cimport uint64_t

from ipamir_py.engine.base.context cimport has_failed
from ipamir_py.engine.base.stop cimport NEVER, Stop, user_stopped
from ipamir_py.engine.policy.rebuilds cimport is_query_hard
from ipamir_py.engine.presolve.simplifier cimport NOTABLE_PART
from ipamir_py.engine.problem.problem cimport pass_length, size_of

cdef enum:
    # Each oracle finds much of what the rules do, so they alone justify a restart only by leaving
    # no more than one part in so many.
    RULES_SHRINKAGE = 4


cdef inline bint may_restrict(Formula* formula, Rebuilds* rebuilds) noexcept nogil:
    return is_query_hard(rebuilds, formula.stated, formula.restrictions.times_broken)


cdef inline uint64_t solve_components(
    Review* review, Formula* formula, Rebuilds* rebuilds
) noexcept nogil:
    """Returns the size of what is still active."""
    cdef uint64_t size = size_of(formula.problem), needed = min(size, formula.autarky.active_size)
    cdef uint64_t separable = min(needed, review.components.find(
        formula, formula.autarky.new_constraints, &formula.context.stop))
    cdef uint64_t before = formula.autarky.active_size
    if separable and rebuilds.pays(size - needed + separable, size):
        review.components.solve(rebuilds.since_review // 2)
        separable -= min(separable, before - formula.autarky.active_size)
        review.is_split = (
            separable and NOTABLE_PART * separable >= formula.autarky.active_size
            and may_restrict(formula, rebuilds) and formula.context.options.threads == 1)
    return min(size, formula.autarky.active_size)


cdef inline bint is_worth_rebuilding(
    Review* review, Formula* formula, Rebuilds* rebuilds
) noexcept nogil:
    """If so, the autarky has all that was found."""
    cdef Stop* stop = &formula.context.stop
    cdef uint64_t size = size_of(formula.problem), needed, budget, left
    cdef bint pays, was_split = review.is_split
    if not formula.review(NEVER) or user_stopped(stop):
        return False
    needed = min(size, formula.autarky.active_size) if was_split else solve_components(
        review, formula, rebuilds)
    if has_failed(formula.context):
        return False
    pays = review.is_split != was_split or rebuilds.pays(size - needed, size)
    if review.simplifier.hardened.size:
        rebuilds.expect_new_formula()
    budget = rebuilds.take_rules_budget(
        needed, <double>pass_length(formula.problem) * needed / size)
    if budget and not stop.stopped and review.simplifier.run(
            formula, 2 * budget, may_restrict(formula, rebuilds)):
        left = min(size, review.simplifier.size())
        if (RULES_SHRINKAGE * left <= size or NOTABLE_PART * review.simplifier.unique_saving >= size
                or formula.context.options.garbage_slack == 0):
            pays |= rebuilds.pays(size - left, size)
        if pays:
            review.simplifier.commit()
    return pays


cdef cppclass Review:
    bint run(Formula* formula, Rebuilds* rebuilds) noexcept nogil:
        cdef bint pays = is_worth_rebuilding(this, formula, rebuilds)
        formula.context.stop.ticks += 2 * pass_length(formula.problem)
        rebuilds.note_review(size_of(formula.problem))
        if not pays:
            formula.keep()
        return pays

from libc.math cimport ldexp
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.problem.problem cimport Problem, pass_length

cdef enum:
    REBUILD_TICKS = 20  # for each word


# When to review the formula, and when to rebuild it. Reviews and the rules of presolve are paid for
# out of search effort. A rebuild makes every search start afresh, so it waits until what it would
# remove has cost about as much as a fresh start does. Sizes are as `size_of` counts them.
cdef cppclass Rebuilds:
    Context* context
    uint64_t effort  # ticks of search since the last rebuild
    uint64_t queries  # likewise
    uint64_t fresh_effort  # of the first query that ended a search after it; 0 before that
    uint64_t fresh_size
    uint64_t query_effort
    uint64_t hardest_effort  # of one query since the rebuild

    uint64_t since_review  # ticks of search, like the next
    uint64_t since_rules
    uint64_t reviewed_size
    uint64_t simplified_size  # that the rules last began with, since the rebuild
    # Each review makes the next wait four times as long, until a new formula has answered a query.
    uint64_t delays
    bint was_rebuilt  # since a query was last answered
    # Until then, the effort of an answered query counts only in part: most sequences of easy
    # queries leave nothing to remove.
    bint was_ever_rebuilt
    uint64_t last_size  # of the stated problem

    bint is_new_problem(uint64_t size) noexcept nogil  # nearly all of it came since the last call
    void note_search(uint64_t ticks) noexcept nogil
    void note_query(uint64_t size) noexcept nogil  # that has its answer
    uint64_t ticks_until_review(Problem* problem) noexcept nogil  # NEVER without presolve
    # Ticks for a formula of that size and so many steps in a pass; 0 if too few for a round.
    uint64_t take_rules_budget(uint64_t size, double words) noexcept nogil
    void expect_new_formula() noexcept nogil  # so that the rules need not wait
    bint pays(uint64_t needless, uint64_t size) noexcept nogil
    void note_review(uint64_t size) noexcept nogil
    void note_rebuild(uint64_t size) noexcept nogil


cdef inline bint is_query_hard(
    Rebuilds* rebuilds, Problem* stated, uint32_t setbacks
) noexcept nogil:
    """Its effort dwarfs starting afresh from the stated problem, as an edit may then have to. Each
    setback asks for four times as much."""
    cdef double share = 0.01 * rebuilds.context.options.presolve * (rebuilds.query_effort + 1)
    return share >= ldexp(REBUILD_TICKS * <double>pass_length(stated), 2 * setbacks)

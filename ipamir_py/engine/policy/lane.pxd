from libc.stdint cimport uint32_t
from libc.string cimport strcpy

from ipamir_py.engine.base.context cimport Context, has_failed
from ipamir_py.engine.base.statistics cimport move_counts
from ipamir_py.engine.policy.board cimport Exchanged
from ipamir_py.engine.problem.query cimport Query


# A private clock, pool and lemmas for one search, so that any thread can run it without a lock.
# It shares only the problem, which nobody changes during a query.
cdef cppclass Lane:
    Context context
    Query query
    Exchanged exchanged


cdef inline void start_lane(Lane* lane, Query* main, uint32_t seed_offset) noexcept nogil:
    lane.context.options.start()
    lane.context.options.copy_from(&main.context.options)
    lane.context.options.seed += seed_offset
    lane.query.start(&lane.context, main.problem)
    lane.query.shares_lemmas = True


cdef inline void report_back(Lane* lane, Context* main) noexcept nogil:
    """Its statistics and any error, while no thread runs it."""
    lane.context.statistics.solutions = 0  # they count when they reach the main query
    move_counts(&lane.context.statistics, &main.statistics)
    if has_failed(&lane.context):
        strcpy(main.error, lane.context.error)

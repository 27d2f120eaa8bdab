from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.context cimport Context

cdef enum Activity:
    SEARCHING
    CUTTING
    PROBING
    DIVING
    RESTRICTING


# The ticks that branch and cut has spent on this query. All but the search get a share of what lies
# beyond the option `lp_warm_up`, so an easy query spends nothing on them.
cdef cppclass Effort:
    Context* context
    uint64_t[5] spent  # by activity
    uint32_t[5] failures  # likewise; they shrink its share
    uint64_t total
    Activity activity
    uint64_t counted_until  # the tick


cdef inline void reset_effort(Effort* effort, Context* context) noexcept nogil:
    cdef int activity
    effort.context, effort.total, effort.activity = context, 0, SEARCHING
    for activity in range(RESTRICTING + 1):
        effort.spent[activity] = effort.failures[activity] = 0


cdef inline void count_ticks(Effort* effort) noexcept nogil:
    cdef uint64_t ticks = effort.context.stop.ticks - effort.counted_until
    effort.spent[<int>effort.activity] += ticks
    effort.total += ticks
    effort.counted_until += ticks


cdef inline void turn_to(Effort* effort, Activity activity) noexcept nogil:
    count_ticks(effort)
    effort.activity = activity


cdef inline void note_outcome(Effort* effort, Activity activity, bint has_paid) noexcept nogil:
    cdef uint32_t failures = effort.failures[<int>activity]
    effort.failures[<int>activity] = failures // 2 if has_paid else min(failures + 1, <uint32_t>20)


cdef inline double credit_for(Effort* effort, Activity activity, double share) noexcept nogil:
    """In ticks. The share is of those spent on all else."""
    cdef double spent
    count_ticks(effort)
    spent = effort.spent[<int>activity]
    share /= 1 + 0.25 * effort.failures[<int>activity]
    return share * (effort.total - spent - effort.context.options.lp_warm_up) - spent

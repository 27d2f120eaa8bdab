from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.system cimport seconds_now

ctypedef int (*Terminate)(void* state) noexcept nogil


cdef extern from *:
    const uint64_t NEVER "(~0ull >> 1)"


# The engine's clock and stop signal. Work is counted in ticks, each about one memory access
# (some 10 ns), so budgets and slices are the same on every run.
cdef cppclass Stop:
    uint64_t ticks
    uint64_t slice_end  # the running method yields here; NEVER if it has the core to itself
    bint stopped  # the user asked; stays set until the next query

    Terminate terminate
    void* terminate_state
    double time_limit  # seconds per query; 0 for none
    int interrupted  # atomic

    uint64_t poll_interval
    uint64_t next_poll
    double deadline

    void begin_query(uint64_t poll_interval) noexcept nogil
    void end_query() noexcept nogil
    void poll() noexcept nogil
    # From any thread: stops the running query, or else the next one.
    void interrupt() noexcept nogil


cdef inline double time_used(Stop* stop) noexcept nogil:
    """The part of the time limit that is over; 0 without one."""
    return 1 - (stop.deadline - seconds_now()) / stop.time_limit if stop.time_limit > 0 else 0


cdef inline void poll_if_due(Stop* stop) noexcept nogil:
    if stop.ticks >= stop.next_poll:
        stop.poll()


cdef inline bint user_stopped(Stop* stop) noexcept nogil:
    poll_if_due(stop)
    return stop.stopped


cdef inline bint should_yield(Stop* stop) noexcept nogil:
    """Every loop that can run long adds to the ticks and asks this."""
    return user_stopped(stop) or stop.ticks >= stop.slice_end


cdef inline bint spend(Stop* stop, uint64_t ticks) noexcept nogil:
    """Counts the ticks; False if the work should yield. Work that nothing stops passes NULL."""
    if stop == NULL:
        return True
    stop.ticks += ticks
    return not should_yield(stop)


cdef inline bint is_stopped_now(Stop* stop) noexcept nogil:
    stop.poll()
    return stop.stopped


cdef inline void hasten_poll(Stop* stop, uint64_t ticks) noexcept nogil:
    """For long bookkeeping, which no budget pays for."""
    stop.next_poll -= min(stop.next_poll, ticks)


cdef inline bint is_stopped_after(Stop* stop, uint64_t ticks) noexcept nogil:
    hasten_poll(stop, ticks)
    return user_stopped(stop)


cdef inline uint32_t long_step(Stop* stop) noexcept nogil:
    """So many literals, each at some other place in memory, are handled between two polls."""
    return stop.poll_interval // 3 + 4


cdef inline bint is_stopped_after_many(Stop* stop, uint64_t literals) noexcept nogil:
    """After a step that could not be interrupted. A short one is never followed by a poll."""
    return literals > long_step(stop) and is_stopped_after(stop, 4 * literals)

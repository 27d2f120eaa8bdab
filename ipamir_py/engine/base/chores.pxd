from libc.stdint cimport uint64_t

from ipamir_py.engine.base.stop cimport Stop, user_stopped


cdef inline bint is_stopped_after(Stop* stop, uint64_t ticks) noexcept nogil:
    """For long bookkeeping, which no budget pays for: it only brings the next poll nearer."""
    stop.next_poll -= min(stop.next_poll, ticks)
    return user_stopped(stop)

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec

cdef enum:
    INSISTENT = 8  # a base share that no record of losses reduces


cdef struct Account:
    double base_share  # its share while nothing is known; 0 sits it out
    double clock  # ticks, each divided by the share at the time
    double ticks  # recent ones
    double wins  # recent queries that it settled
    bint is_busy  # on another thread


# Shares time between methods. The turn goes to whoever is furthest behind its share, and
# shares follow the ticks that each has needed per settled query. The clocks run on across
# queries, so that even in a run of short queries a challenger gets a whole one now and then.
cdef cppclass Schedule:
    Vec[Account] accounts
    uint64_t turn_ticks  # what a win would cost a method that has none yet, beyond its losses

    # Who would soonest have earned so many ticks, from the method `first` on; NONE if nobody.
    uint32_t next_turn(uint64_t ticks, uint32_t first) noexcept nogil
    bint has_waiting(uint32_t first) noexcept nogil  # whether that would be somebody
    void charge(uint32_t method, uint64_t ticks) noexcept nogil
    # To who settled a query, and to who proved its bound before that; the second may be NONE.
    void credit_win(uint32_t method, uint32_t prover) noexcept nogil
    double best_price() noexcept nogil  # the fewest ticks per win; 0 if none has won

    double share(uint32_t method) noexcept nogil

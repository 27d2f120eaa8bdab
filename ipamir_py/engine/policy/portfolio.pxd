from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.credit cimport TurnResult
from ipamir_py.engine.policy.schedule cimport Schedule
from ipamir_py.engine.problem.query cimport Query


# A search, and all that a policy may read of it: the search itself may be busy on another thread.
cdef struct Method:
    Search* search
    bint is_begun  # in this query, like the next four
    bint gave_up
    uint64_t spent  # ticks
    uint64_t spent_at_solution  # when it last found a better one
    # The part of the gap that it has closed of late, which is about the last quarter of its time.
    # The gap is from its own lower bound, so a method that is catching up makes progress too.
    double progress_rate
    double tree_depth  # these four are as in Search
    double prior
    Cost own_bound
    bint is_prepared


cdef struct Turn:
    uint32_t method
    bint is_first  # in this query
    uint64_t ticks  # granted, and afterwards used
    double gap_closed
    TurnResult result


# Several searches that take turns on one query, and share its bounds, solutions and cores.
cdef cppclass Portfolio(Search):
    Vec[Method] methods
    Schedule schedule
    uint32_t last_method
    uint32_t last_prover  # that raised this query's lower bound, or NONE
    uint64_t head_start  # ticks that the first method has to itself
    uint64_t longest_turn

    void add_places(uint32_t count) noexcept nogil  # to fill before `start`; it owns the searches
    void __dealloc__() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    double base_share(uint32_t index) noexcept nogil  # as the schedule takes it
    void update_shares() noexcept nogil
    Turn grant_turn(uint32_t index) noexcept nogil
    void take_turn(Turn* turn) noexcept nogil  # touches only that search and its query
    void record_turn(Turn* turn) noexcept nogil

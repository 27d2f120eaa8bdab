from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.schedule cimport Schedule
from ipamir_py.engine.problem.query cimport Query

cdef extern from *:
    const double FIRST_PACE "0.25"  # what a method is credited with before its first turn


cdef struct Method:
    Search* search
    uint64_t query_number  # the latest that it has begun
    uint64_t spent  # ticks in that query
    # The part of the gap that it has closed of late, which is about the last quarter of its time.
    # The gap is from its own lower bound, so a method that is catching up makes progress too.
    double pace


# Several searches that take turns on one query, and share its bounds, solutions and cores.
cdef cppclass Portfolio(Search):
    Vec[Method] methods
    Schedule schedule
    uint32_t last_method
    uint64_t head_start  # ticks that the first method has to itself

    void add_places(uint32_t count) noexcept nogil  # to fill before `start`; it owns the searches
    void __dealloc__() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    double appetite(uint32_t index) noexcept nogil  # as the schedule takes it
    void give_turn(uint32_t index) noexcept nogil

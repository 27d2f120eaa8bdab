from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.search.habits cimport Habits
from ipamir_py.engine.search.schedule cimport Schedule
from ipamir_py.engine.search.search cimport Search


cdef struct Method:
    Search* search
    uint64_t query_number  # the latest that it has begun
    uint64_t spent  # ticks in that query


# The default. Several searches take turns on one query, and share its bounds and solutions.
# This class says which are worth a try; the schedule learns which pay.
cdef cppclass Auto(Search):
    Vec[Method] methods
    Schedule schedule
    Habits habits
    uint32_t last_method
    uint64_t head_start  # ticks that OLL has to itself
    bint has_own_oracle

    void __dealloc__() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    double appetite(uint32_t index) noexcept nogil
    void give_turn(uint32_t index) noexcept nogil

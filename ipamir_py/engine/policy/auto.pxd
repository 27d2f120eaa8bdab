from libc.stdint cimport uint32_t

from ipamir_py.engine.policy.habits cimport Habits
from ipamir_py.engine.policy.portfolio cimport Portfolio
from ipamir_py.engine.problem.query cimport Query


# The default. This class sets shares by progress in a query; the schedule, by who settles queries.
cdef cppclass Auto(Portfolio):
    Habits habits
    bint has_own_oracle

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    double appetite(uint32_t index) noexcept nogil

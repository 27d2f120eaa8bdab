from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec


cdef struct Arm:
    double reward  # of late
    double ticks  # of late
    double clock  # ticks, each divided by its share at the time


# Shares time between choices by the reward that each has brought for its ticks.
cdef cppclass Bandit:
    Vec[Arm] arms
    uint32_t chosen
    double age  # ticks
    uint64_t* random_state

    void start(uint32_t arms, uint64_t* random_state) noexcept nogil
    void choose(uint32_t count) noexcept nogil  # among the first so many
    void reward(double amount, uint64_t ticks) noexcept nogil  # of the chosen one

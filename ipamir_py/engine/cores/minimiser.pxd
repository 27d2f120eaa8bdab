from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Weight
from ipamir_py.engine.sat.oracle cimport Oracle, Outcome
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

cdef enum:
    SEARCH_SHARE = 3  # for an owner that minimises every core by search


# Shrinks a core by leaving out one assumption at a time. Whatever the oracle does not refute
# within its budget stays in, so the result is always a core.
#
# It is paid for by a share of the ticks that finding cores takes.
cdef cppclass Minimiser:
    uint32_t share  # ticks of credit for each of those
    int64_t credit
    # Minimising that pays is free: each literal removed earns `reward` tests that cost no credit.
    # Its owner may set that.
    uint32_t reward
    uint64_t free_tests
    uint32_t max_failures  # tests of one core that remove nothing; 0 for any number

    Vec[Lit] untested  # the next is last
    Vec[uint8_t] marks  # by literal

    void begin(uint32_t share) noexcept nogil  # each query
    void earn(uint64_t ticks) noexcept nogil
    # A SAT call that earns. If it is unsatisfiable, `core` is a copy of the oracle's.
    Outcome find_core(OracleWrapper* wrapper, Vec[Lit]& core) noexcept nogil
    bint can_afford(Oracle* oracle) noexcept nogil  # to set its assumptions aside
    # As far as the credit goes. `core` is not the oracle's own vector. Assumptions whose negations
    # are light in `weights` (by literal; it may be short) are tried first.
    void minimise(OracleWrapper* wrapper, Vec[Lit]& core, Vec[Weight]& weights,
                  int64_t conflict_budget) noexcept nogil

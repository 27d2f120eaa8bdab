from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Weight
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Shrinks a core by leaving out one assumption at a time. Whatever the oracle does not refute
# within its budget stays in, so the result is always a core.
cdef cppclass Minimiser:
    Vec[Lit] untested  # the next is last
    Vec[uint8_t] marks  # by literal
    # Minimising that pays is free: each literal removed earns `reward` tests that do not count
    # towards the ticks. Its owner sets that.
    uint32_t reward
    uint64_t free_tests
    uint64_t charged  # ticks of the latest call

    # `core` is not the oracle's own vector. Assumptions whose negations are light in `weights`
    # (by literal; it may be short) are tried first. It ends after so many failures or ticks.
    void minimise(OracleWrapper* wrapper, Vec[Lit]& core, Vec[Weight]& weights,
                  int64_t conflict_budget, uint32_t max_failures, uint64_t max_ticks) noexcept nogil

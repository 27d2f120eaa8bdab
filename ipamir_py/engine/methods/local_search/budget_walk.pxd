from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.local_search.sls_state cimport SlsState


# Stays cheaper than the best solution, and tries to become feasible there, as NuMVC (Cai, Su, Luo
# and Sattar, 2013) and RWLS (Gao, Yao, Weise and Li, 2015) do for covering. Each step gives up the
# paid literal that is least missed, and repairs what it can then afford.
# Its formula has only the hard constraints, and its cost is the problem's.
cdef cppclass BudgetWalk(SlsState):
    Vec[double] prices  # by literal: what it costs more than its negation
    double least_price  # that is positive
    Vec[Lit] paid  # the true literals with a positive price
    Vec[uint32_t] places  # by variable: among those

    bint start(Stop* stop, uint64_t seed, Vec[uint32_t]& increases) noexcept nogil
    bint step() noexcept nogil

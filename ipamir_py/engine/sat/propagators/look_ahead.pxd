from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.sat.cdcl.analysis cimport Analysis
from ipamir_py.engine.sat.cdcl.trail cimport Trail


# A lower bound on what the unassigned soft literals must still cost. It falsifies them in turn
# and propagates; each conflict is a local core, which pays its lightest weight (as in MaxCDCL,
# by Li, Xu, Coll, Manya, Habet and He).
cdef cppclass LookAhead:
    Trail* trail
    Analysis* analysis
    Vec[Lit]* order  # the soft literals
    Vec[Weight] residual  # by literal: the weight that no local core has used
    Vec[Lit] reasons  # false literals on which the cores rest

    uint32_t base_level  # the level of the real search
    Vec[uint32_t] resume  # by level above the base level: its decision's place in `order`
    Vec[Lit] core
    Vec[Lit] used  # the members of all cores, with repeats
    Vec[Ranked] taken  # by core: its amount, and its end in `used`
    Vec[uint8_t] marks  # by literal

    void start(Trail* trail, Analysis* analysis, Vec[Lit]* order) noexcept nogil
    Cost run(Cost slack) noexcept nogil  # stops once the bound exceeds `slack`
    void restore(Vec[Weight]& weights) noexcept nogil  # after each run

    void add_cores() noexcept nogil  # to a sum in a proof
    Weight take_core(Lit forced) noexcept nogil

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.minimiser cimport Minimiser
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.cores.totalizers cimport CoreTotalizers


# Optional work on OLL's cores, paid for by the minimiser's credit.
#
# Cores are minimised by propagation at first, as most queries are over before a search for smaller
# ones would pay. But large cores make later ones hard to find. So once finding them has cost what
# that search would have, one core is tried. If it shrinks, OLL does best to begin again, thorough.
cdef cppclass Minimisation:
    Context* context
    Minimiser minimiser
    bint by_search
    uint64_t searched  # ticks of this query
    uint32_t cores  # that are large enough to matter
    uint32_t trials

    void begin(Context* context) noexcept nogil
    void earn(uint64_t ticks) noexcept nogil
    void minimise(Reformulation* objective, Vec[Lit]& failed) noexcept nogil
    # The trial, if it is due. It minimises `failed`.
    bint finds_search_pays(Reformulation* objective, Vec[Lit]& failed) noexcept nogil
    # The members of a core may force more than one of them, whatever the other literals do.
    void exhaust(CoreTotalizers* totalizers, uint32_t step, Core* core) noexcept nogil

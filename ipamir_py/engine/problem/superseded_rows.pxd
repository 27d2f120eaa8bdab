from libc.stdint cimport uint8_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.problem.problem cimport Problem


# A caller who tightens a bound states its row again. A hard row is never retracted, so one that a
# later hard row implies is garbage. Looking for those is paid for out of search effort.
cdef cppclass SupersededRows:
    uint64_t known_terms  # of the problem's rows at the last look, less any that were then dropped
    uint64_t looked_at  # in ticks

    # Marks them by number, if a look is due. Returns how many terms they have.
    uint64_t find(Context* context, Problem* problem, Vec[uint8_t]& marks) noexcept nogil

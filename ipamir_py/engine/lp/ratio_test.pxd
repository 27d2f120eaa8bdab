from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.stop cimport Stop

cdef extern from *:
    const double DUAL_TOLERANCE "1e-9"


cdef struct Breakpoint:
    uint32_t variable
    double rate  # how fast it lessens the violation; positive
    double ratio  # its reduced cost for each unit of that
    double reach  # what flipping it to its other bound would mend; infinite if it may not flip


# The dual ratio test with bound flipping (Fourer, 1994) and Harris's tolerance.
cdef cppclass RatioTest:
    Vec[Breakpoint] breakpoints  # the caller fills it
    Vec[uint32_t] flipped

    # The variable that enters the basis once those in `flipped` have changed sides. NONE if even
    # all of them together do not mend the violation. The step is known to be at most `longest`.
    uint32_t choose(double violation, double longest, Stop* stop) noexcept nogil

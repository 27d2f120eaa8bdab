from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.encodings.totalizer cimport Totalizer, Tree
from ipamir_py.engine.problem.objective cimport Objective
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# A reformulated objective over one oracle's literals, for a search from above. Its terms may say
# less than a model costs, since a core gets its higher outputs only when some model needs them.
cdef cppclass LocalObjective(Objective):
    OracleWrapper* wrapper
    Totalizer totalizer
    Vec[Tree] trees  # by core, or NONE
    bint is_shared  # it came from the query

    void take(Reformulation* own) noexcept nogil  # of the same oracle
    bint take_shared(OracleWrapper* wrapper) noexcept nogil  # False if it was stopped
    # After a model: appends terms for the outputs that it pays and lacks. False if there are none.
    bint extend_paid() noexcept nogil

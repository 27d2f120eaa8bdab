from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.core_guided.core_guided cimport CoreGuided


# MaxSAT resolution (Narodytska and Bacchus, 2014). The lower bound pays for the first true member
# of a core, and each other member gives way to "it is true, and so is an earlier one".
cdef cppclass Pmres(CoreGuided):
    void take_core() noexcept nogil
    Lit transform(Lit member) noexcept nogil

    void forbid_failed() noexcept nogil

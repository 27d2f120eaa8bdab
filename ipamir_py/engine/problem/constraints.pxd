from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.base.sink cimport ClauseSink
from ipamir_py.engine.problem.groups cimport Term


# The weights of the true literals add up to at most `bound`, unless `escape` is true.
cdef cppclass Constraint:
    Vec[Term] terms  # a literal may repeat, or appear with its negation
    Cost bound  # may be negative
    Lit escape  # or NONE

    # Picks the smallest encoding that suits. Leaves `terms` simplified.
    void encode(ClauseSink* sink) noexcept nogil

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.problem.lemmas cimport LemmaMark, Lemmas
from ipamir_py.engine.problem.query cimport Query


cdef struct Exchanged:  # the lemmas that one visitor has given and taken
    LemmaMark given
    LemmaMark taken


# The best that any thread knows. Its fields are those of Query.
cdef cppclass SharedStore:
    Cost lower_bound
    Cost upper_bound
    Vec[Lit] solution
    bint infeasible
    Vec[Lit] failed
    Lemmas lemmas

    void begin() noexcept nogil  # a new query; the lemmas stay
    # Afterwards each knows what the other did. It reports no progress, as a lock may be held.
    void exchange(Query* query, Exchanged* exchanged) noexcept nogil

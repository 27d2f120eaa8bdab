from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.problem.definitions cimport Definitions
from ipamir_py.engine.problem.lemmas cimport LemmaMark, Lemmas
from ipamir_py.engine.problem.objective cimport Objective
from ipamir_py.engine.problem.query cimport Certificate, Query
from ipamir_py.engine.proof.buffer cimport Name, ProofBuffer


cdef struct Exchanged:  # what one visitor has given and taken
    LemmaMark given
    LemmaMark taken
    uint64_t query_number
    uint32_t hardened  # in that query: afterwards both have as many
    bint takes_objective  # a descent does; its owner sets this
    bint is_worker


# The best that any thread knows. Its fields are those of Query.
cdef cppclass SharedStore:
    Cost lower_bound
    Cost upper_bound
    Vec[Lit] solution
    bint infeasible
    Vec[Lit] failed
    Lemmas lemmas
    Definitions definitions
    Objective objective
    Vec[Lit] hardened
    Certificate certificate
    ProofBuffer steps  # that workers have handed in, until the main query takes them
    Name better  # the last visitor's limit on the cost, which implies every other's; or 0

    void begin() noexcept nogil  # a new query; the lemmas stay
    # Afterwards each knows what the other did. It reports no progress, as a lock may be held.
    void exchange(Query* query, Exchanged* exchanged) noexcept nogil

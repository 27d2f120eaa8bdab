from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.covering.checker cimport Checker
from ipamir_py.engine.methods.covering.cover cimport Cover
from ipamir_py.engine.methods.search cimport Search


cdef cppclass Decomposition:  # all that other weights or other assumptions make useless
    Cover cover
    Checker checker
    uint64_t weight_changes  # in the problem's whole life, when this was made
    Vec[Lit] assumptions


# Implicit hitting sets on a bit-parallel solver of our own. Clauses over soft variables form a
# covering problem, and the SAT oracle checks its solutions against the other clauses. The search
# tree outlives the query, so that a run of queries with one optimum walks it once between them.
cdef cppclass Covering(Search):
    Decomposition* state
    bint is_outdated  # the state is to be freed, and may be half freed
    bint is_loaded  # for this query
    bint is_too_large  # for good

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    void step() noexcept nogil

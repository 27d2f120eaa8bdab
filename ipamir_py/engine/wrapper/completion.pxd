from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper, internal


# An oracle, made when first needed, that completes a search's partial answer to a solution.
cdef cppclass Completion:
    OracleWrapper wrapper
    bint is_loaded  # for this query
    Vec[Lit] pinned  # internal: the partial answer, as assumptions


cdef inline void begin_completion(Completion* completion) noexcept nogil:
    """Once per query."""
    unpin(completion)
    completion.is_loaded = False


cdef inline bint load_completion(Completion* completion, Query* query) noexcept nogil:
    """False if it had to yield."""
    if completion.wrapper.oracle == NULL:
        completion.wrapper.start(query, create_oracle(query.context))
    completion.is_loaded = completion.is_loaded or completion.wrapper.load()
    return completion.is_loaded


cdef inline void pin(Completion* completion, Lit external_lit) noexcept nogil:
    completion.pinned.push(internal(&completion.wrapper, external_lit))
    completion.wrapper.oracle.assume(completion.pinned.last())


cdef inline void unpin(Completion* completion) noexcept nogil:
    for lit in completion.pinned:
        completion.wrapper.oracle.retract(lit)
    completion.pinned.clear()

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.workspace.workspace cimport Workspace, inner


# An oracle, made when first needed, that completes a search's partial answer to a solution.
cdef cppclass Completion:
    Workspace workspace
    bint is_loaded  # for this query
    Vec[Lit] pinned  # inner: the partial answer, as assumptions


cdef inline void begin_completion(Completion* completion) noexcept nogil:
    """Once per query."""
    unpin(completion)
    completion.is_loaded = False


cdef inline bint load_completion(Completion* completion, Query* query) noexcept nogil:
    """False if it had to yield."""
    if completion.workspace.oracle == NULL:
        completion.workspace.start(query, create_oracle(query.context))
    completion.is_loaded = completion.is_loaded or completion.workspace.load()
    return completion.is_loaded


cdef inline void pin(Completion* completion, Lit outer_lit) noexcept nogil:
    completion.pinned.push(inner(&completion.workspace, outer_lit))
    completion.workspace.oracle.assume(completion.pinned.last())


cdef inline void unpin(Completion* completion) noexcept nogil:
    for lit in completion.pinned:
        completion.workspace.oracle.retract(lit)
    completion.pinned.clear()

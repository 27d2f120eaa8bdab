from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.problem cimport Problem, constraint_count, has_new_weights
from ipamir_py.engine.problem.query cimport Query


# The query that the user last stopped. If it is asked again, the search simply goes on. Beginning
# it anew would drop what holds for one query only, and a user who always stops might never finish.
cdef cppclass Pause:
    bint is_open
    uint32_t variables
    uint64_t constraints
    uint32_t options_version
    Vec[Lit] assumptions


cdef inline void open_pause(Pause* pause, Query* query) noexcept nogil:
    pause.is_open = True
    pause.variables = query.problem.variables
    pause.constraints = constraint_count(query.problem)
    pause.options_version = query.context.options.version
    pause.assumptions.copy_from(query.problem.assumptions)


cdef inline bint is_asked_again(Pause* pause, Query* query) noexcept nogil:
    cdef Problem* problem = query.problem
    return (pause.is_open and query.hints.size == 0
            and pause.variables == problem.variables
            and pause.constraints == constraint_count(problem)
            and not has_new_weights(problem)
            and pause.options_version == query.context.options.version
            and pause.assumptions.equals(problem.assumptions))

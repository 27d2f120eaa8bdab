# Searching independent parts of the formula, each as a problem of its own.
from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.methods.neighbourhoods.subproblem cimport Subproblem
from ipamir_py.engine.policy.fallback cimport Fallback
from ipamir_py.engine.policy.registry cimport shares_lemmas


cdef struct Part:
    Subproblem* subproblem
    uint64_t spent  # ticks


cdef inline void pose(Subproblem* part, Context* context) noexcept nogil:
    part.query.start(context, &part.problem)
    part.query.is_own = True
    part.query.shares_lemmas = shares_lemmas(&context.options)
    part.query.pool.check_new_constraints(NULL)
    part.query.begin()


cdef inline void search_for(Subproblem* part, uint64_t ticks) noexcept nogil:
    """It goes on where it was."""
    cdef Context* context = part.query.context
    cdef uint64_t slice_end = context.stop.slice_end
    cdef uint64_t solutions = context.statistics.solutions
    if part.search == NULL:
        part.search = create[Fallback]()
        part.search.start(&part.query)
        part.search.begin()
    context.stop.slice_end = context.stop.ticks + ticks
    part.search.run()
    context.stop.slice_end = slice_end
    context.statistics.solutions = solutions  # those were not the problem's

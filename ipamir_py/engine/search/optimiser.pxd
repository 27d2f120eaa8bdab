from libc.stdint cimport uint32_t

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.pool cimport pool_holds
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.search.floors cimport Floors
from ipamir_py.engine.search.groundwork cimport Groundwork
from ipamir_py.engine.search.pause cimport Pause
from ipamir_py.engine.search.search cimport Search
from ipamir_py.engine.search.warm_start cimport WarmStart


cdef enum Status:
    UNKNOWN = 0
    FEASIBLE = 10
    INFEASIBLE = 20
    OPTIMAL = 30
    FAILED = 40  # `context.error` says why


# Answers the queries on one problem. Afterwards `query` holds the bounds (the upper one is the
# solution's cost) and the failed assumptions; they stay, like the solution, until the next solve.
cdef cppclass Optimiser:
    Query query
    Floors floors
    Groundwork groundwork
    WarmStart warm_start
    Pause pause
    Search* search
    uint32_t options_version  # that `search` was made under

    void start(Context* context, Problem* problem) noexcept nogil
    void __dealloc__() noexcept nogil
    Status solve() noexcept nogil  # uses up the problem's assumptions
    void hint(Lit lit) noexcept nogil  # the next query tries this value first


cdef inline bint solution_holds(Optimiser* optimiser, Lit lit) noexcept nogil:
    """After FEASIBLE or OPTIMAL. A variable made since then is false."""
    return pool_holds(&optimiser.query.pool, optimiser.query.pool.best, lit)

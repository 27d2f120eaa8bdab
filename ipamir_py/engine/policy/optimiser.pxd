from libc.stdint cimport uint32_t

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.floors cimport Floors
from ipamir_py.engine.policy.groundwork cimport Groundwork
from ipamir_py.engine.policy.pause cimport Pause
from ipamir_py.engine.policy.warm_start cimport WarmStart
from ipamir_py.engine.problem.pool cimport pool_holds
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.problem.renumbering cimport Renumbering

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
    WarmStart* warm_start  # NULL until the first hint
    Pause pause
    Search* search
    uint32_t options_version  # that `search` was made under

    void start(Context* context, Problem* problem) noexcept nogil
    void __dealloc__() noexcept nogil
    # Begins a query. False if it was stopped, and the query is over with no bound.
    bint prepare() noexcept nogil
    Status solve() noexcept nogil  # after that; uses up the problem's assumptions
    # Between those two, before and after the problem is renumbered. Solutions and bounds stay.
    void forget_searches() noexcept nogil
    void renumber(Renumbering* renumbering) noexcept nogil
    void hint(Lit lit) noexcept nogil  # the next query tries this value first


cdef inline bint solution_holds(Optimiser* optimiser, Lit lit) noexcept nogil:
    """After FEASIBLE or OPTIMAL. A variable made since then is false."""
    return pool_holds(&optimiser.query.pool, optimiser.query.pool.best, lit)

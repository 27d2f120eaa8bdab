from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost, Lit
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.assumption_free cimport AssumptionFreeSolve
from ipamir_py.engine.policy.cached_bounds cimport CachedBounds
from ipamir_py.engine.policy.carried_bound cimport CarriedBound
from ipamir_py.engine.policy.pause cimport Pause
from ipamir_py.engine.policy.rebuilds cimport Rebuilds
from ipamir_py.engine.policy.review cimport Review
from ipamir_py.engine.presolve.formula cimport Formula, offset_of
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.proof.buffer cimport Label

cdef enum Status:
    UNKNOWN = 0
    FEASIBLE = 10
    INFEASIBLE = 20
    OPTIMAL = 30
    FAILED = 40  # `context.error` says why


# Answers the queries on one problem, by searching its formula. Afterwards `query` holds the bounds
# (the upper one is the solution's cost) and the failed assumptions, in the formula's terms. They
# stay, like the solution, until the next solve.
cdef cppclass Optimiser:
    Formula formula
    Query query
    CachedBounds cached
    CarriedBound carried
    AssumptionFreeSolve free_solve
    Rebuilds rebuilds
    Review* review  # while one is under way
    Pause pause
    Search* search
    uint32_t options_version  # that `search` was made under
    bint is_split  # `search` is a Split
    Vec[Lit] last_solution  # its true stated literals, during a renumbering

    void start(Context* context, Problem* stated) noexcept nogil
    void __dealloc__() noexcept nogil
    # Begins a query. False if it was stopped, and the query is over with no bound.
    bint prepare() noexcept nogil
    # Then perhaps these, before and after the stated problem is renumbered. Solutions and bounds
    # stay.
    void prepare_renumbering() noexcept nogil
    void renumber(Renumbering* of_stated) noexcept nogil
    void forget_all() noexcept nogil  # but the solutions: a new proof log has none of it
    # Uses up the stated problem's assumptions. The search tries the hinted values first.
    Status solve(Vec[Lit]& hints) noexcept nogil
    void certify(Label* certificates) noexcept nogil  # afterwards: two, which add up to its bound


cdef inline Cost stated_cost(Optimiser* optimiser, Cost cost) noexcept nogil:
    """Of a solution or a bound of the formula."""
    return cost if cost == INFINITE_COST else cost + offset_of(&optimiser.formula)

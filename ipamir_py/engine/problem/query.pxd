from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context, has_failed
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.problem.analysis cimport Analysis
from ipamir_py.engine.problem.cost_limits cimport CostLimits
from ipamir_py.engine.problem.definitions cimport Definitions
from ipamir_py.engine.problem.lemmas cimport Lemmas
from ipamir_py.engine.problem.objective cimport Objective
from ipamir_py.engine.problem.pool cimport Pool
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.proof.buffer cimport Label, Name
from ipamir_py.engine.proof.logger cimport Logger

# Called when a bound improves. The upper bound is INFINITE_COST while there is no solution.
ctypedef void (*Progress)(void* state, Cost lower_bound, Cost upper_bound) noexcept nogil


# What proves a lower bound, if a proof is written.
cdef struct Certificate:
    Label sum  # of constraints that add up to it, under the assumptions
    bint is_guarded  # it also needs literals that only the better solutions have


# The assumptions on which a rising lower bound rests. They are only ever added to.
cdef cppclass Support:
    uint64_t number
    Vec[Lit] premises
    Certificate certificate


# The latest optimum of the linear relaxation at its root, as advice for heuristics: nothing in it
# is exact. It covers only the solutions that are better than the best, so it may rule that one out.
cdef cppclass RootPoint:
    uint32_t version  # how many this query has had; at 0 the rest means nothing
    double objective  # a cost of the problem
    Vec[float] values  # by variable, from 0 to 1
    # By variable: what moving it from its value to the other bound adds to `objective` at least.
    # It is 0 for a fractional variable, and infinite for one that is fixed at the root.
    Vec[float] reduced_costs


# The question being answered and what is known of its answer. All searches report here, and so
# share their bounds and solutions.
cdef cppclass Query:
    Context* context
    Problem* problem
    Pool pool
    Lemmas lemmas
    Definitions definitions
    Analysis* auxiliary  # the oracle for odd jobs, or NULL: see `borrow_oracle`
    bint shares_lemmas  # and cores
    bint is_own  # asked by the solver itself, in passing, so that no thread is started for it
    bint has_soft_slice  # it ends only for a review, which can wait until a turn is over
    uint32_t helpers  # threads, in this solve; they start again after each review
    uint64_t number  # counts from 1

    Cost lower_bound
    Cost upper_bound  # the cost of the pool's best solution, or INFINITE_COST
    Vec[Lit] premises  # assumptions that suffice for the lower bound; NONE stands for all of them
    uint64_t support  # the number of the one that they were copied from, or 0
    uint64_t supports  # begun so far
    bint infeasible
    Vec[Lit] failed  # if infeasible: assumptions that cannot hold together
    Vec[Lit] hints
    Objective objective  # as OLL last published it; its bound is 0 before that
    Vec[Lit] hardened  # true in every solution that is better than the best
    RootPoint root_point  # from branch and cut, if it runs on this thread

    Progress progress
    void* progress_state
    Logger logger  # over the problem's variables; its owner sets it
    CostLimits limits
    Certificate certificate  # of the lower bound

    void start(Context* context, Problem* problem) noexcept nogil
    void __dealloc__() noexcept nogil
    void drop_auxiliary() noexcept nogil  # with the searches
    void begin() noexcept nogil  # once the pool has checked the new clauses
    void begin_like(Query* other) noexcept nogil  # the same question, with nothing known
    # No solution that is better than the best known costs less than `bound`. For a proof, that must
    # follow by propagation from the assumptions, the hardened literals and a lower cost.
    void raise_lower_bound(Cost bound) noexcept nogil
    void raise_certified_bound(Cost bound, Certificate certificate) noexcept nogil  # or from this
    # The same, where only the proof's premises are needed.
    void raise_lower_bound_by(Cost bound, Support* support) noexcept nogil
    void begin_support(Support* support) noexcept nogil
    void spell_out_premises() noexcept nogil  # replaces NONE, and seals the certificate
    Label sealed_certificate() noexcept nogil  # one that is not guarded
    # The pool's draft satisfies the hard clauses; it need not meet the assumptions.
    void offer_draft() noexcept nogil
    void offer(Vec[Lit]& solution) noexcept nogil  # the same, given all its true literals
    void report_progress() noexcept nogil


cdef inline bint is_settled(Query* query) noexcept nogil:
    return query.infeasible or query.lower_bound >= query.upper_bound


cdef inline bint keep_going(Query* query) noexcept nogil:
    """The condition of every search's main loop."""
    return not (is_settled(query) or has_failed(query.context) or should_yield(&query.context.stop))


cdef inline Name cheaper_than(Query* query, Cost cost) noexcept nogil:
    """In a proof: the literal that says that a solution of this query is."""
    return query.limits.at_most(&query.logger, query.problem, cost - 1)


cdef inline Name better(Query* query) noexcept nogil:
    return cheaper_than(query, query.upper_bound)

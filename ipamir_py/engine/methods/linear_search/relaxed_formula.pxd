from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.encodings.pb_encoder cimport Excess
from ipamir_py.engine.methods.linear_search.cardinality cimport Cardinality, Scheme
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.sat.oracle cimport Outcome
from ipamir_py.engine.wrapper.growth cimport Growth


# The formula of the linear searches. A soft literal is held false until it is relaxed, and the
# relaxed ones share one bound. All literals here are the problem's.
cdef cppclass RelaxedFormula:
    Query* query
    Scheme scheme
    Cardinality* formula  # NULL when the next call needs a new oracle
    Growth growth
    bint is_loaded
    bint relaxes_all
    bint is_coarse  # the reachable sums are too many to try one by one

    Vec[Lit] relaxed
    Vec[Weight] relaxed_weights  # by literal; 0 if it is not relaxed
    Cost lower_bound  # the relaxed literals weigh at least this, in any solution of this query
    Cost lasting_bound  # the same without the user's assumptions
    Label constraint  # these two say so in a proof
    Label lasting_constraint
    bint used_assumptions  # in this query's bound
    uint32_t refutations  # in this query

    # Of the latest refutation.
    Vec[Lit] core  # the held literals that it blames
    Cost next_sum  # what the relaxed literals must weigh if the core stays false
    Excess excess  # that says so in a proof

    void start(Query* query, Scheme scheme, bint relaxes_all) noexcept nogil
    void __dealloc__() noexcept nogil
    void begin() noexcept nogil  # once per query
    # Gets a first solution, which shows that some bound will do. False if there is none yet.
    bint find_solution() noexcept nogil
    # The least cost not yet ruled out, or one further into the gap if `is_coarse`.
    Cost next_bound() noexcept nogil
    Outcome solve(Cost bound) noexcept nogil  # offers any model to the query
    void relax(Lit lit) noexcept nogil
    void raise_bound(Cost lower_bound) noexcept nogil

    bint load() noexcept nogil
    bint take_new_weights() noexcept nogil  # False if it was stopped
    void read_refutation(Cost bound) noexcept nogil
    void drop_formula() noexcept nogil

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.base.statistics cimport MethodKind
from ipamir_py.engine.problem.query cimport Query


# One method of answering queries. It may be left out of some queries, and be paused within one.
cdef cppclass Search:
    Query* query
    MethodKind method_kind
    bint gave_up  # it can do no more for this query, and another search must take over

    void start(Query* query) noexcept nogil
    # Once per query, before the first `run`. Quick: long work belongs in `run`.
    void begin() noexcept nogil
    # Works while `keep_going(query)`. The next call goes on from where this one paused.
    void run() noexcept nogil

    # What a policy may ask, at any time.
    double prior() noexcept nogil  # the share of time that it thinks it is worth; 1 is usual
    Cost own_bound() noexcept nogil  # the lower bound that it has reached by itself in this query
    double tree_depth() noexcept nogil  # at its recent conflicts, if its tree is the whole proof
    bint is_prepared() noexcept nogil  # it has finished work that serves all later queries

from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.buckets.factors cimport FactorGraph
from ipamir_py.engine.buckets.mini_buckets cimport MiniBuckets
from ipamir_py.engine.problem.query cimport Query


# The mini-bucket relaxation of a problem under its present weights. Its tables grow in rounds, as
# search effort pays for them, for as long as its bound may become the best that is known.
cdef cppclass BucketRelaxation:
    Query* query
    FactorGraph graph
    MiniBuckets buckets
    uint64_t weights_seen  # the problem's count of changes
    uint64_t constraints_seen
    uint64_t variables_seen
    Cost dearest
    bint is_ready  # no round is under way
    uint64_t round_ticks  # of the latest round, or the one under way
    uint64_t searched  # ticks since then; its user counts them
    Cost bound  # of the latest round
    Cost gain  # over the round before
    bint is_best  # that bound was no lower than the query's

    void start(Query* query) noexcept nogil  # which has a solution
    bint is_outdated() noexcept nogil
    bint is_round_due() noexcept nogil
    bint run_round() noexcept nogil  # False if it had to yield; call it again

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.buckets.factors cimport FactorGraph
from ipamir_py.engine.buckets.tables cimport Projection

cdef enum:
    MOST_ENTRIES = 1 << 25  # in all the messages; the sums of one bucket may have half as many


cdef cppclass Bucket:  # of one level; both are numbers of tables
    Vec[uint32_t] inputs  # their deepest axis is this level
    Vec[uint32_t] messages  # it sent them to the levels above


# Mini-bucket elimination (Dechter and Rish, 2003). From the deepest level up, it adds a level's
# tables together and takes the least entry over that level's values. A sum that would be too large
# is split into mini-buckets, which makes the result a lower bound. Moment matching tightens it
# (Flerova, Ihler, Dechter and Otten, 2011).
cdef cppclass MiniBuckets:
    FactorGraph* graph  # the messages follow its own tables
    uint32_t factor_count
    Vec[Bucket] buckets
    uint32_t largest  # entries in a sum
    uint32_t levels_left
    int64_t bound  # on the least cost, in entries
    bint is_exact  # no bucket was split
    bint is_full  # it had to lower `largest`, for want of memory
    uint64_t entries  # of the messages
    Projection projection

    void start(FactorGraph* graph) noexcept nogil
    void begin(uint32_t largest) noexcept nogil  # drops the messages
    bint run() noexcept nogil  # False if it had to yield; call it again

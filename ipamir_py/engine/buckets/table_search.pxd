from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.buckets.mini_buckets cimport MiniBuckets
from ipamir_py.engine.buckets.tables cimport Entry
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.sat.propagators.propagator cimport Propagator
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

ctypedef Entry* EntryPointer


cdef struct Node:  # on the path, at one level
    uint32_t value  # that the path takes
    uint64_t open  # a bit for each value that has not been refuted
    uint32_t branches  # values that were open at first


# Look-ahead in the mini-buckets' tables. The oracle decides their levels in order. Below its last
# decision, a depth-first search in the tables alone looks for a path that costs less than the best
# solution. The oracle follows that path, or has a conflict if there is none.
#
# What is refuted along the path stays so until the query ends, so the search never repeats itself.
cdef cppclass TableSearch(Propagator):
    MiniBuckets* buckets
    Trail* trail
    Lit guard
    Vec[Lit] lits  # internal; by value, as the factor graph lists them
    Vec[int64_t] bounds  # likewise: of the path down to its level, with that value
    Vec[Node] path  # by level
    Vec[EntryPointer] slices  # by table: its entries for the path down to its deepest level
    uint32_t known  # levels whose nodes belong to the path
    uint32_t decided  # levels that have a true value in the oracle
    Vec[Lit] conflict

    # For each query, and again after each elimination.
    void begin(MiniBuckets* buckets, OracleWrapper* wrapper, Trail* trail) noexcept nogil
    bint propagate() noexcept nogil
    Lit branch() noexcept nogil
    double explored() noexcept nogil  # the part of the tree, if each node's branches were equal

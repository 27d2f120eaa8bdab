from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.hash_index cimport HashIndex
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.buckets.domains cimport Domains
from ipamir_py.engine.buckets.ordering cimport Ordering
from ipamir_py.engine.buckets.tables cimport Entry, Table
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.structure.selectors cimport Selectors

cdef enum FactorStage:
    SURVEYING
    GROUPING
    GATHERING
    LINKING
    ORDERING
    FILLING
    PRICING
    FINISHED


cdef cppclass Factor:  # the clauses over one set of domains
    Vec[uint32_t] scope  # sorted
    Vec[uint32_t] places
    uint64_t words


# The problem as a sum of cost tables over finite domains. It is a relaxation: it leaves out rows,
# and clauses that would fill too little or too much of a table. Later constraints leave it valid.
cdef cppclass FactorGraph:
    Query* query
    uint32_t scale  # an entry stands for its value times 2^scale
    Entry top  # the cost of a hard clause
    Vec[Table] tables  # the first ones have one axis each, by level
    Vec[Lit] values  # of the domains, in the order of their levels
    Vec[uint32_t] starts  # in `values`, by level, and one more
    # While it is being built.
    FactorStage stage
    uint32_t cursor
    Selectors selectors
    Domains domains
    Vec[Factor] factors
    HashIndex scopes
    Ordering ordering

    void start(Query* query, Cost dearest) noexcept nogil  # no higher cost needs telling apart
    bint build() noexcept nogil  # False if it had to yield; call it again, with no edit between


cdef inline uint32_t level_count(FactorGraph* graph) noexcept nogil:
    return graph.starts.size - 1

from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.structure.conflict_graph cimport CliqueFinder, ConflictGraph
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex

cdef enum:
    MOST_VALUES = 64  # so that a word holds a set of them


cdef struct Membership:
    uint32_t domain  # or NONE
    uint32_t value  # the place of the variable's literal in it


# Groups the problem's variables into finite domains. A domain is a list of literals, its values, of
# which every solution has at least one. Any true one may be taken for the domain's value: each of
# the others is then false, or is of no use to a constraint or to the objective.
cdef cppclass Domains:
    OccurrenceIndex* index
    CliqueFinder conflicts
    Vec[Lit] values
    Vec[uint32_t] starts  # in `values`, by domain, and one more
    Vec[Membership] members  # by variable
    Vec[uint8_t] marks  # by literal

    void start(OccurrenceIndex* index, ConflictGraph* conflicts, Stop* stop) noexcept nogil
    void try_clause(ClauseView clause) noexcept nogil  # a hard one, as a domain
    void add_single(Var variable) noexcept nogil  # with its two literals, unless it has a domain


cdef inline uint32_t domain_count(Domains* domains) noexcept nogil:
    return domains.starts.size - 1


cdef inline uint32_t size_of_domain(Domains* domains, uint32_t domain) noexcept nogil:
    return domains.starts[domain + 1] - domains.starts[domain]

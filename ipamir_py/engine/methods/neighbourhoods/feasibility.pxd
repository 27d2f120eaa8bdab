from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Looks for any solution, for one query, on an oracle that is told no weights. That oracle does not
# keep trying the cheap values, and may eliminate soft variables with all that only defines them.
cdef cppclass FeasibilitySearch(Search):
    OracleWrapper wrapper
    Cdcl* solver  # its oracle
    bint is_loaded
    uint32_t point_version  # of the LP's point that it last took as its phases
    uint64_t next_rounding  # not before the search has had so many ticks
    uint64_t next_walk  # likewise
    uint64_t spent
    uint32_t left_broken  # by the last walk

    void start(Query* query) noexcept nogil
    void run() noexcept nogil

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.policy.portfolio cimport Portfolio
from ipamir_py.engine.policy.workload cimport Workload
from ipamir_py.engine.problem.query cimport Query

cdef enum Role:  # between equal clocks, the earlier goes first
    OLL
    COVERING
    BRANCH_AND_CUT
    BRANCH_AND_BOUND
    ENCODED_DESCENT
    LOCAL_SEARCH
    NEIGHBOURHOODS
    COMPILE
    ROLES


# The default. It says which methods take part. Their shares come from their chances in this query
# (see shares.pxd), and the schedule corrects those by who has settled queries.
cdef cppclass Auto(Portfolio):
    Vec[Role] roles  # by method: each role once, in order, and then any that a subclass adds
    Workload workload
    bint has_own_oracle

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    double base_share(uint32_t index) noexcept nogil
    void update_shares() noexcept nogil

    void enlist(Role role) noexcept nogil
    void enlist_all() noexcept nogil

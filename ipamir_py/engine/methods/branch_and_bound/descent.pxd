from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.cores.local_objective cimport LocalObjective
from ipamir_py.engine.cores.reformulator cimport Reformulator
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.oracle cimport Outcome
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# The oracle that descends: it looks for a model that is cheaper than the best, until there is none.
# One assumption, the guard, says so for the whole query. So several methods can take turns on it,
# each with its own kind of bound, and all that one learns serves the others.
#
# It moves to OLL's objective once that has closed most of the gap (core boosting: Berg, Demirović
# and Stuckey, 2019). Any earlier, the totalizers would hide more from look-ahead than they give.
cdef cppclass Descent:
    Query* query
    uint64_t query_number
    Reformulator* own  # until then: at-most-one groups, which look-ahead sees only in pairs
    Cdcl* solver  # the oracle of that
    OracleWrapper* wrapper  # likewise
    LocalObjective objective
    Vec[uint8_t]* omitted  # as in the wrapper; its owner sets it
    # The problem's count of weight changes when a user last encoded the bound, or 0. Once that is
    # out of date, those clauses only slow the others.
    uint64_t encoded_weights
    uint64_t objectives  # that it has taken, on any oracle

    # A new user discards the path on the trail. If turns were always too short for a conflict, none
    # would get anywhere, so each holds the oracle for a tenure, which doubles when that happens.
    void* user
    uint64_t tenure  # ticks, like the next
    uint64_t held_for
    uint64_t conflicts_before  # the user took over

    # In this query.
    bint is_loaded
    bint has_objective
    int64_t boosting_ticks  # left for finding cores of its own
    uint32_t terms_imposed
    Lit guard  # or NONE
    bint is_guard_assumed
    bint needs_all_assumptions  # what it has learnt may rest on some that it does not name
    Cost root_bound  # that a user has proved by other means
    Label limited_certificate  # of the objective, when a proof last got the bound on it
    Vec[uint8_t] is_exported  # by literal, as hardened

    void __dealloc__() noexcept nogil
    void begin(Query* query) noexcept nogil  # by each user, once per query
    bint load() noexcept nogil  # False if it had to yield, like the next
    bint impose_bound() noexcept nogil  # after that, and before each search
    Outcome search(bint propagates_bound) noexcept nogil  # if not, its user has encoded that
    void log_bound() noexcept nogil  # for the best solution; `search` does so too
    bint is_held() noexcept nogil
    void hand_over(void* user) noexcept nogil
    void find_groups() noexcept nogil  # after `load`
    void share_hardened() noexcept nogil  # at the end of a turn
    void drop_oracle() noexcept nogil

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.sat.cdcl.analysis cimport Analysis
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.sat.propagators.look_ahead cimport LookAhead


cdef struct Payment:
    Lit lit
    uint32_t position  # on the trail


# The constraint "the true soft literals weigh at most `limit`", propagated with no encoding.
# Everything it derives mentions the guard, an assumption, so retiring the guard undoes it all.
# The limit may only fall while the guard stays.
cdef cppclass ObjectiveBound:
    Trail* trail
    bint active
    Lit guard
    Cost limit
    Label constraint  # that says so in a proof; its owner derives it
    Vec[Lit] softs  # heaviest first; no variable twice
    Vec[Ranked] by_weight  # the same, until it is active
    Vec[Ranked] scratch
    uint32_t sorting_step
    Vec[Weight] weights  # by literal

    Cost cost
    Vec[Payment] paid
    Vec[uint8_t] is_paid  # by literal
    Vec[Lit] explanation
    Vec[Lit] fixed

    bint looks_ahead
    LookAhead look_ahead
    double reach  # look ahead when the slack is below this
    uint64_t skipped

    void start(Trail* trail, Analysis* analysis) noexcept nogil
    void begin(Lit guard) noexcept nogil  # then `add_soft` for each, then `activate`
    void add_soft(Lit lit, Weight weight) noexcept nogil
    void activate() noexcept nogil  # call it until `active` is set
    # Once clauses are propagated. It may assign literals; False is a conflict, as in the trail.
    bint propagate() noexcept nogil

    void cover_new_variables() noexcept nogil
    void count_cost() noexcept nogil
    bint is_worth_looking(Cost slack) noexcept nogil
    void explain(Cost excess) noexcept nogil
    void fix_unaffordable(Cost slack) noexcept nogil

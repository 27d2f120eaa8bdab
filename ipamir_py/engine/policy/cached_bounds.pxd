from libc.stdint cimport uint8_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.problem.query cimport Query, Support
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.proof.buffer cimport Label


# Lower bounds that carry over from earlier queries, whatever search proved them. New clauses,
# higher weights and more assumptions cannot lower an optimum, and a lower weight lowers it by
# no more than the difference.
cdef cppclass CachedBounds:
    Cost unconditional  # the best that needed no assumption
    Cost conditional  # the latest that needed some
    Label[2] certificates  # of those two
    Vec[Lit] conditions  # those assumptions
    Support support
    Vec[uint8_t] assumed  # scratch, by literal

    void follow_weights(Query* query) noexcept nogil  # once per query
    void offer(Query* query) noexcept nogil  # the highest that holds
    void remember(Query* query) noexcept nogil
    # These two come before `renumber`, whatever that sets aside.
    void forget() noexcept nogil
    void forget_conditional() noexcept nogil
    # When the formula is rebuilt. `set_aside` is the cost that it no longer counts.
    void renumber(Renumbering* renumbering, Cost set_aside) noexcept nogil

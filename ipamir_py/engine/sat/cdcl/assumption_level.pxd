from libc.stdint cimport uint32_t, uint8_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.arena cimport Reason
from ipamir_py.engine.sat.cdcl.trail cimport Trail


cdef struct Dependent:
    Lit lit
    Reason reason  # the entry is out of date unless this still implies `lit`
    uint32_t next


# Keeps the assumption level equal to the assumptions and their consequences, at a cost that follows
# what changed: dropping an assumption releases what depends on it, or clears the level if that
# is much of it.
cdef cppclass AssumptionLevel:
    Trail* trail
    Vec[uint8_t]* assumed  # the oracle's
    Vec[Lit] pending  # assumed, and perhaps not yet on the trail
    Vec[Lit] contradicted  # assumed, but false when last tried; tried again from the end
    Vec[Lit] dropped  # no longer assumed, and perhaps still on the trail
    uint32_t settled  # leading entries: facts that were propagated with no assumption assigned
    bint bare  # no assumption is assigned

    # Who was implied by whom, through clauses in the arena. Built when first needed.
    Vec[uint32_t] first_dependent  # by variable
    Vec[Dependent] dependents
    Vec[Dependent] broad  # their reasons are too long to index, so they depend on everything
    uint32_t indexed  # trail entries
    uint32_t dependent_limit  # beyond this many, most are out of date; 0 if not yet known
    Vec[Lit] released

    void start(Trail* trail, Vec[uint8_t]* assumed) noexcept nogil
    # All of these need the trail at the assumption level.
    bint release_dropped() noexcept nogil  # False if it was stopped; call it again
    # An assumption that is false, or NONE. If it was stopped, some are still pending.
    Lit assign_pending() noexcept nogil
    void add_fact(Lit lit) noexcept nogil  # its negation is not a fact
    void clear() noexcept nogil  # leaves the facts; the assumptions are pending again
    void forget_dependents() noexcept nogil  # when clauses have moved

    void release(Lit lit) noexcept nogil
    void release_dependents() noexcept nogil  # or clears the level, if they are very many
    void repair_watches(Lit was_true) noexcept nogil
    bint index_dependents() noexcept nogil  # some more; True once there are no more
    void compact() noexcept nogil

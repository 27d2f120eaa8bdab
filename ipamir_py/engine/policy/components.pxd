from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.policy.part cimport Part
from ipamir_py.engine.presolve.constraints cimport ConstraintId
from ipamir_py.engine.presolve.formula cimport Formula


cdef struct Component:
    uint64_t size  # as `size_of` counts
    Var first_variable  # the formula's
    uint32_t first_constraint  # among those that were active
    bint is_assumed  # some variable of it


# The parts of a reviewed formula that share no variable. Their optima add up, so each but the
# largest is solved by itself and set aside. Small ones go in batches, to share a search's set-up.
cdef cppclass Components:
    Formula* formula
    Vec[Var] parents  # by the formula's variable, like the next two
    Vec[Var] next_variable  # of its component, or NONE
    Vec[Component] components  # at their roots; the others have no size
    Vec[ConstraintId] constraints
    Vec[uint32_t] next_constraint
    Var largest

    Part* batch
    uint64_t whole_size
    uint64_t budget  # ticks, like the next
    uint64_t wasted  # on searches that did not finish

    void __dealloc__() noexcept nogil
    # Among the active constraints. Returns the size of those that could be solved, or 0 at a stop.
    # With NULL, nothing stops it.
    uint64_t find(Formula* formula, Vec[ConstraintId]& constraints, Stop* stop) noexcept nogil
    # Each gets its share of so many ticks. It ends early if those that fail have used them all.
    void solve(uint64_t budget) noexcept nogil
    # In place of that, if every variable is active: the number of each one's part, with small
    # components together. Returns how many parts there are.
    uint32_t group(Vec[uint32_t]& parts) noexcept nogil

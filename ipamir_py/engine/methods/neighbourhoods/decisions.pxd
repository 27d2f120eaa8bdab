from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Lit, Var, is_negative, var_of
from ipamir_py.engine.problem.query cimport Query, RootPoint
from ipamir_py.engine.structure.selectors cimport Selectors
from ipamir_py.engine.wrapper.auxiliary cimport Auxiliary


cdef enum Fixing:  # which values are decided, and which first
    STRONGEST_FIRST
    IN_ORDER  # encoders number a variable after those that define it
    BUT_CHEAP_VALUES
    STRONG_VALUES  # those that propagate more than their opposites
    SOFT_VALUES
    SUREST_FIRST  # by the LP's reduced costs; it is the last, as there may be none
    FIXINGS


# A solution, held on the auxiliary oracle by a few assumptions from which the rest of it follows.
# Releasing one frees what depends on it, at a cost that follows the part and not the whole.
cdef cppclass Decisions:
    Query* query
    Auxiliary* auxiliary  # borrowed; its assumptions are the decisions
    const Lit* solution  # a true literal for each variable
    Fixing fixing
    Vec[uint32_t] places  # by variable: among the decisions, or NONE
    Vec[Ranked] order

    Vec[float] strength  # by literal: roughly how much it propagates
    Selectors selectors
    uint64_t measured_size  # of the problem, when those two were worked out

    # Each of these four is False if it was stopped. Then only `fix_all` may follow.
    bint fix_all(Fixing fixing) noexcept nogil
    bint fix(Vec[Var]& variables) noexcept nogil  # again, once `solution` has their new values
    bint propagate() noexcept nogil  # after releases
    bint measure_strength() noexcept nogil

    void release(Var decided) noexcept nogil
    # One of the decisions that imply its value, drawn at random. NONE if it finds none.
    Var draw_cause(Var variable, uint64_t* random_state) noexcept nogil


cdef inline bint supports(RootPoint* point, Lit lit) noexcept nogil:
    """The literal is all but true there."""
    return point.values[var_of(lit)] < 0.01 if is_negative(lit) else (
        point.values[var_of(lit)] > 0.99)

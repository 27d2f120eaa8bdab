from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Row, RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Cost, Lit, Var, Weight, var_of
from ipamir_py.engine.sat.cdcl.arena cimport Assignment


cdef struct RowWatch:
    uint32_t row
    Weight weight  # 0 for the negation of its relaxation literal


cdef struct RowState:
    Cost slack  # its bound, less the weight that is counted
    Weight heaviest
    Lit latest  # counted
    uint8_t is_at_most_one
    uint8_t is_queued
    uint8_t implies_under_assumptions  # perhaps


cdef cppclass RowVariable:
    uint64_t counted_at  # by the clock; 0 while it is not counted
    Lit counted
    # If a row implied it.
    uint32_t row
    uint64_t implied_at
    Weight weight  # of its negation in that row
    bint is_explained
    Vec[Lit] explanation


# The built-in oracle's linear rows. Each keeps its slack: a true literal is counted when it is
# propagated, and a row that may then imply something is queued. A reason is worked out only if
# conflict analysis asks for it, from the literals that had been counted by then.
cdef cppclass Rows:
    Context* context
    RowList stored  # with the heaviest terms first
    Vec[RowState] states
    Vec[Vec[RowWatch]] watches  # by literal, up to the last that is in a row
    Vec[RowVariable] variables  # likewise
    Vec[uint32_t] queue
    uint64_t clock
    Vec[Lit] conflict

    void add(Row row) noexcept nogil
    void count(Lit true_lit) noexcept nogil  # only once, however often it is propagated
    void uncount(Lit was_true) noexcept nogil
    void recheck(Var variable) noexcept nogil  # queues its rows

    # False literals, enough to make the row imply what it did, or be violated.
    Vec[Lit]* explain(Var implied, const Assignment* assignments) noexcept nogil
    void explain_conflict(uint32_t number, const Assignment* assignments) noexcept nogil
    void forget_explanations() noexcept nogil


cdef inline bint is_in_rows(Rows* rows, Lit lit) noexcept nogil:
    return lit < rows.watches.size


cdef inline bint is_counted(Rows* rows, Lit lit) noexcept nogil:
    return rows.variables[var_of(lit)].counted_at and rows.variables[var_of(lit)].counted == lit

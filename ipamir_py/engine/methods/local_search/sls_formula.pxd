from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.constraints cimport RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem


cdef struct WeightedClause:  # a clause, hard or soft
    uint32_t first  # in `lits`
    uint32_t size
    Weight weight  # 0 if it is hard
    Lit selector  # true exactly when the clause is not, or NONE
    uint32_t name  # the same in every query: odd for a soft literal, even for a clause


cdef struct RowOccurrence:
    uint32_t row
    Weight weight


# The problem as local search likes it. A soft literal that only excuses one clause is folded
# back into a soft clause, since paying for it and flipping another variable is one move.
cdef cppclass SlsFormula:
    Vec[WeightedClause] clauses
    Vec[Lit] lits  # no variable twice in a clause
    Vec[uint32_t] first_occurrence  # by literal, and one more
    Vec[uint32_t] occurrences
    Vec[uint8_t] is_fixed  # by variable: it is assumed, and so is in no clause here
    RowList rows  # likewise without the assumed variables; a relaxation literal is their last term
    Vec[Vec[RowOccurrence]] row_occurrences  # by literal, if there are rows
    bint is_hopeless  # the assumptions falsify a clause

    bint build(Problem* problem, Stop* stop) noexcept nogil  # False, and of no use, if stopped

    void add(Vec[Lit]& lits, Weight weight, Lit selector, uint32_t name) noexcept nogil
    bint index_occurrences(uint32_t literal_count, Stop* stop) noexcept nogil

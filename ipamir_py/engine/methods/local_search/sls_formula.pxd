from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.constraints cimport RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex


cdef struct WeightedClause:  # a clause, hard or soft
    uint32_t first  # in `lits`
    uint32_t size  # 0 if it holds whatever the walk does
    Weight weight  # 0 if it is hard
    Lit selector  # true exactly when the clause is not, or NONE
    uint32_t name  # the same in every query: odd for a soft literal, even for a clause


# The problem as local search likes it. A soft literal that only excuses one clause is folded
# back into a soft clause, since paying for it and flipping another variable is one move.
# Clauses and rows keep their numbers, so the problem's index serves. A variable that is left out of
# one is never flipped, unless that constraint always holds.
cdef cppclass SlsFormula:
    OccurrenceIndex* index
    Vec[WeightedClause] clauses  # the problem's, then a unit for each other soft literal
    Vec[Lit] lits  # no variable twice in a clause
    Vec[uint32_t] unit_of  # by literal: such a unit, or NONE
    Vec[uint8_t] is_fixed  # by variable: it is assumed, and so is in no clause here
    RowList rows  # likewise without them; a relaxation literal is a term; the heaviest come first
    Vec[Weight] relax_weights  # by row: of that term
    bint is_hopeless  # the assumptions falsify a clause

    # False, and of no use, if it was stopped.
    bint build(OccurrenceIndex* index, bint has_softs, Stop* stop) noexcept nogil

    void add(Vec[Lit]& lits, Weight weight, Lit selector, uint32_t name) noexcept nogil

from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.constraints cimport ClauseView, Row
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, negate
from ipamir_py.engine.problem.problem cimport Problem, WeightChange, has_new_weights


# What the dominance rules rely on. Each of their steps adds a clause that does not follow from the
# constraints: a solution that breaks it is repaired, at no cost, by making some literals false. So
# the step holds until one of those is assumed, becomes relatively cheaper, or is of use to a
# constraint that enters the formula. Then the formula must start afresh from the stated problem.
#
# Fixing hardened literals is a restriction too. It holds only while the question stays the same.
cdef cppclass Restrictions:
    Vec[uint8_t] is_falsified  # by stated literal: by some repair. Empty if there was no step.
    bint has_hardened
    Vec[Lit] assumptions  # stated ones, at that time
    bint are_broken
    bint were_reweighted  # by the edits that broke them
    uint32_t times_broken  # with no hardened literals among them
    uint32_t times_softened  # with some


cdef inline bint is_restricted(Restrictions* restrictions) noexcept nogil:
    return restrictions.is_falsified.size > 0 or restrictions.has_hardened


cdef inline void rely_on(Restrictions* restrictions, Lit falsified) noexcept nogil:
    restrictions.is_falsified.grow(falsified + 1)
    restrictions.is_falsified[falsified] = True


cdef inline void rely_on_question(Restrictions* restrictions, Problem* stated) noexcept nogil:
    restrictions.has_hardened = True
    restrictions.assumptions.copy_from(stated.assumptions)


cdef inline void lift(Restrictions* restrictions) noexcept nogil:
    restrictions.is_falsified.release()
    if restrictions.has_hardened:
        restrictions.times_softened += restrictions.are_broken
    else:
        restrictions.times_broken += restrictions.are_broken
    restrictions.are_broken = restrictions.were_reweighted = restrictions.has_hardened = False


cdef inline void note_wanted(Restrictions* restrictions, Lit lit) noexcept nogil:
    if lit < restrictions.is_falsified.size and restrictions.is_falsified[lit]:
        restrictions.are_broken = True


cdef inline void note_clause(Restrictions* restrictions, ClauseView clause) noexcept nogil:
    cdef Lit lit
    restrictions.are_broken |= restrictions.has_hardened
    for lit in clause:
        note_wanted(restrictions, lit)


cdef inline void note_row(Restrictions* restrictions, Row row) noexcept nogil:
    cdef uint32_t index
    restrictions.are_broken |= restrictions.has_hardened
    for index in range(row.size):
        note_wanted(restrictions, negate(row.terms[index].lit))
    if row.relax_lit != NONE:
        note_wanted(restrictions, row.relax_lit)


cdef inline void note_query(Restrictions* restrictions, Problem* stated) noexcept nogil:
    """Its assumptions and new weights."""
    cdef WeightChange change
    cdef uint32_t index
    cdef Lit lit
    for lit in stated.assumptions:
        note_wanted(restrictions, lit)
    for index in range(stated.first_new_change, stated.changes.size):
        change = stated.changes[index]
        if stated.weights[change.lit] < change.previous:
            note_wanted(restrictions, change.lit)
        elif stated.weights[change.lit] > change.previous:
            note_wanted(restrictions, negate(change.lit))
    if restrictions.has_hardened and (
            has_new_weights(stated) or not stated.assumptions.equals(restrictions.assumptions)):
        restrictions.are_broken = True
    restrictions.were_reweighted |= has_new_weights(stated)

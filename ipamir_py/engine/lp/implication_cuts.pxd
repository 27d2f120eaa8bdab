# Implied bound cuts: if propagating one literal makes another true, the first is worth no more than
# the second. They hold only with all that is on the trail.
from libc.math cimport fabs
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Term, row_of, term_of
from ipamir_py.engine.base.containers cimport Ranked, Vec, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.lp.candidates cimport CLIQUE_CUT, Candidates
from ipamir_py.engine.lp.lp cimport Lp, is_fractional, sort_key
from ipamir_py.engine.sat.cdcl.trail cimport Trail, probe_lit
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper, external, internal


cdef inline void offer_implication(
    OracleWrapper* wrapper, Trail* trail, Candidates* candidates, Lit lit
) noexcept nogil:
    """The most violated one. If the literal fails, it is worth nothing."""
    cdef Lp* lp = candidates.lp
    cdef uint32_t first = trail.lits.size, position
    cdef Lit least = lit, implied
    cdef Vec[Term] terms
    terms.push(term_of(lit, 1))
    if probe_lit(trail, internal(wrapper, lit)):
        for position in range(first, trail.lits.size):
            implied = external(wrapper, trail.lits[position])
            if (implied != NONE and lp.columns[var_of(implied)] != NONE
                    and lp.point[implied] < lp.point[least] - 1e-3):
                least = implied
        terms.push(term_of(negate(least), 1))
    lp.context.stop.ticks += 5 + trail.lits.size - first
    trail.undo_probes(trail.level - 1)
    if terms.size == 1 or least != lit:
        candidates.offer_row(row_of(terms, terms.size - 1, NONE), CLIQUE_CUT)


cdef inline void separate_implications(
    OracleWrapper* wrapper, Trail* trail, Candidates* candidates, uint64_t ticks
) noexcept nogil:
    cdef Lp* lp = candidates.lp
    cdef Stop* stop = &lp.context.stop
    cdef uint64_t deadline = stop.ticks + ticks
    cdef Vec[Ranked] order
    cdef Ranked entry
    cdef Var variable
    cdef Lit lit
    for variable in lp.variables:
        if is_fractional(lp.point[positive(variable)]):
            for lit in range(positive(variable), positive(variable) + 2):
                order.push(ranked(sort_key(fabs(lp.point[lit] - 0.6)), lit))
    order.sort()
    for entry in order:
        lit = internal(wrapper, entry.item)
        if stop.ticks > deadline or user_stopped(stop):
            break
        if not (trail.values[lit] or trail.order.phases[var_of(lit)].is_eliminated):
            offer_implication(wrapper, trail, candidates, entry.item)

from libc.math cimport fabs

from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.lp.effort cimport CUTTING, credit_for, note_outcome, turn_to
from ipamir_py.engine.lp.implication_cuts cimport separate_implications
from ipamir_py.engine.lp.lp cimport Lp, has_integral_point, objective_of
from ipamir_py.engine.lp.node cimport trail_of
from ipamir_py.engine.lp.separator cimport TICKS_PER_ROUND
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL

cdef extern from *:
    const double FAIR_PART "0.02"

cdef enum:
    MOST_STALLED_ROUNDS = 3
    IDLE_ROUNDS = 2  # after which a cut leaves the LP


cdef inline bint add_cuts(Node* node) noexcept nogil:
    """Probing gives cuts only to an LP whose conclusions name all that is on the trail."""
    cdef Lp* lp = node.lp
    if lp.needs_guard and (lp == node.aimed or trail_of(node).level == ASSUMPTION_LEVEL):
        separate_implications(node.reasons.wrapper, trail_of(node), &node.separator.candidates,
                              TICKS_PER_ROUND)
    return node.separator.add_cuts()


cdef cppclass CutLoop:
    void reset() noexcept nogil:
        this.rounds = this.stalled_rounds = this.is_measuring = 0

    bint run_round(Node* node, Effort* effort, Cost cutoff) noexcept nogil:
        cdef Lp* lp = node.lp
        cdef double bound = objective_of(lp)
        cdef double gap = fabs(bound) + 1 if cutoff == INFINITE_COST else <double>cutoff + 1 - bound
        cdef double share = 0.01 * lp.context.options.cut_effort
        cdef bint has_paid = bound - this.last_bound >= FAIR_PART * gap
        if this.is_measuring:
            this.is_measuring = False
            this.stalled_rounds += not has_paid
            note_outcome(effort, CUTTING, has_paid)
            lp.remove_idle_rows(IDLE_ROUNDS, True)
        if (this.rounds >= lp.context.options.cut_rounds
                or this.stalled_rounds >= MOST_STALLED_ROUNDS or has_integral_point(lp)
                or (share < 1 and credit_for(effort, CUTTING, share / (1 - share)) <= 0)):
            return False
        this.rounds, this.last_bound = this.rounds + 1, bound
        turn_to(effort, CUTTING)
        this.is_measuring = add_cuts(node)
        if not this.is_measuring:
            note_outcome(effort, CUTTING, False)
            this.stalled_rounds = MOST_STALLED_ROUNDS
        return this.is_measuring

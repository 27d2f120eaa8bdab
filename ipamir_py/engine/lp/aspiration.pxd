from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, Weight
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport Trail


# Iterative deepening on the cost. The tree's first decision is a fresh literal, the *aim*, which
# says that the cost is at most a target just above the lower bound. Under it reduced costs fix far
# more, and any solution is nearly optimal. Once the oracle has learnt its negation, the lower bound
# rises. So the search visits about the nodes that a best-first one would, but depth first.
cdef cppclass Aspiration:
    Lit aim  # the oracle's literal, or NONE; clauses have only its negation
    Cost target
    Cost first_bound
    double step  # from the lower bound to the next target; 0 before the first
    uint64_t began  # in the ticks of the tree, like the next
    uint64_t last_effort

    void reset() noexcept nogil
    # False if it is time to search the whole gap.
    bint choose_target(Cost lower_bound, Cost upper_bound, Weight unit,
                       uint64_t ticks) noexcept nogil
    void note_refutation(uint64_t ticks) noexcept nogil


cdef inline bint is_aiming(Aspiration* aspiration, Trail* trail) noexcept nogil:
    return (aspiration.aim != NONE and trail.level > ASSUMPTION_LEVEL
            and trail.lits[trail.level_starts[0]] == aspiration.aim)

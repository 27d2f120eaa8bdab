# When each kind of inprocessing runs, and for how long. Each works on facts alone, and returns
# False if the clauses turn out to be unsatisfiable.
from libc.stdint cimport uint64_t

from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.cdcl.trail cimport is_propagated
from ipamir_py.engine.sat.inprocessing.probing cimport probe_literals

cdef enum:
    VIVIFICATION_SHARE = 8  # it gets one in so many ticks
    TICKS_PER_ASSUMED = 16  # with a smaller budget, setting the assumptions aside costs too much


cdef inline uint64_t searched(Cdcl* solver) noexcept nogil:
    return solver.search_ticks + solver.context.stop.ticks


cdef inline uint64_t simplification_budget(Cdcl* solver) noexcept nogil:
    """0 unless a round is due."""
    cdef uint64_t budget = <uint64_t>(
        0.01 * solver.context.options.simplify * (searched(solver) - solver.simplified_at))
    return budget if solver.simplification.is_due(budget) and not solver.keeps_variables else 0


cdef inline bint is_inprocessing_due(Cdcl* solver, bint has_met_conflict) noexcept nogil:
    if solver.reduction.is_due(solver.conflicts):
        return True
    if solver.parity.is_active and solver.reduction.is_urgent():  # its reasons need no conflict
        return True
    return has_met_conflict and (simplification_budget(solver) > 0
                                 or solver.parity.is_survey_due(searched(solver)))


cdef inline bint vivify_if_due(Cdcl* solver) noexcept nogil:
    cdef uint64_t budget = (searched(solver) - solver.vivified_at) // VIVIFICATION_SHARE
    cdef bint is_consistent
    if budget <= TICKS_PER_ASSUMED * <uint64_t>solver.trail.lits.size:
        return True
    solver.assumption_level.clear()
    is_consistent = (probe_literals(&solver.trail, &solver.last_probed, budget // 3)
                     and solver.vivification.run(2 * budget // 3))
    solver.vivified_at = searched(solver)
    return is_consistent


cdef inline bint survey_if_due(Cdcl* solver) noexcept nogil:
    if not solver.parity.is_survey_due(searched(solver)):
        return True
    solver.assumption_level.clear()
    if not solver.trail.propagate():
        return False
    if is_propagated(&solver.trail):
        solver.parity.survey(searched(solver))
    return True


cdef inline bint simplify_if_due(Cdcl* solver) noexcept nogil:
    cdef uint64_t budget = simplification_budget(solver)
    if budget == 0:
        return True
    solver.assumption_level.clear()
    if not solver.trail.propagate() or (is_propagated(&solver.trail)
                                        and not solver.simplification.run(budget)):
        return False
    solver.parity.build_matrices(searched(solver))
    solver.simplified_at = searched(solver)
    return True

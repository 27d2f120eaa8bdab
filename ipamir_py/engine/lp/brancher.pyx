from libc.math cimport INFINITY
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.lp.effort cimport PROBING, credit_for, note_outcome
from ipamir_py.engine.lp.lp cimport is_fractional, objective_of, solver_limit, sort_key
from ipamir_py.engine.lp.pseudocosts cimport branching_on
from ipamir_py.engine.lp.solver cimport LP_CUT_OFF, LP_FAILED, LP_INFEASIBLE, LpStatus
from ipamir_py.engine.sat.cdcl.order cimport Order, phase_of
from ipamir_py.engine.sat.cdcl.trail cimport probe_lit
from ipamir_py.engine.wrapper.wrapper cimport external, internal

cdef extern from *:
    const double PROBING_SHARE "0.5"
    const double ACTIVITY "0.1"  # its weight in a score
    const double LEAST_GAIN "1e-4"  # of a typical cost

cdef enum:
    RELIABLE = 4  # observations of each value
    LOOK_AHEAD = 8  # candidates in a row that are no better
    PROBE_PIVOTS = 25


cdef inline double score_of(
    Brancher* brancher, Lp* lp, Lit lit, double up, double down
) noexcept nogil:
    """Where the gains say little, the variable's part in recent conflicts decides."""
    cdef Order* order = &brancher.trail.order
    cdef double activity = order.activity[var_of(internal(brancher.wrapper, lit))] / order.increment
    cdef double least = LEAST_GAIN / lp.cost_scale
    return (least + max(up, 0)) * (least + max(down, 0)) * (1 + ACTIVITY * activity)


cdef inline double expected_score(Brancher* brancher, Lp* lp, Lit lit) noexcept nogil:
    return score_of(brancher, lp, lit, brancher.pseudocosts.expected_gain(lp, lit),
                    brancher.pseudocosts.expected_gain(lp, negate(lit)))


cdef inline bint is_reliable(Brancher* brancher, Lit lit) noexcept nogil:
    return min(brancher.pseudocosts.by_lit[lit].count,
               brancher.pseudocosts.by_lit[negate(lit)].count) >= RELIABLE


cdef inline bint can_decide(Brancher* brancher, Lit lit) noexcept nogil:
    return not brancher.trail.order.phases[var_of(internal(brancher.wrapper, lit))].is_eliminated


cdef inline Lit nearer(Lp* lp, Lit lit) noexcept nogil:
    return lit if lp.point[lit] > 0.5 else negate(lit)


cdef inline bint fix_consequences(Brancher* brancher, Lp* lp, Lit decision) noexcept nogil:
    """In the LP alone. False on a conflict."""
    cdef Trail* trail = brancher.trail
    cdef uint32_t first = trail.lits.size
    cdef bint is_consistent = probe_lit(trail, internal(brancher.wrapper, decision))
    for position in range(first, trail.lits.size if is_consistent else first):
        lit = external(brancher.wrapper, trail.lits[position])
        if lit != NONE and lp.columns[var_of(lit)] != NONE and not lp.fixed[var_of(lit)]:
            brancher.probed.push(var_of(lit))
            lp.fix(var_of(lit), phase_of(lit))
    lp.context.stop.ticks += 2 * (trail.lits.size - first)
    trail.undo_probes(trail.level - 1)
    return is_consistent


cdef inline double probe(Brancher* brancher, Lp* lp, Lit lit, Cost cutoff) noexcept nogil:
    """Returns the gain, which is infinite if the branch seems to be cut off."""
    cdef Branching branching = branching_on(lp, lit)
    cdef LpStatus status
    cdef double objective
    lp.context.statistics.strong_branchings += 1
    if not fix_consequences(brancher, lp, lit):
        return INFINITY
    status = lp.solver.solve(solver_limit(lp, cutoff))
    objective = branching.objective if status == LP_FAILED else objective_of(lp)
    while brancher.probed.size:
        lp.fix(brancher.probed.pop(), 0)
    lp.solver.undo_probe()
    if status == LP_CUT_OFF or status == LP_INFEASIBLE:
        return INFINITY
    brancher.pseudocosts.note(lp, branching, objective)
    return objective - branching.objective


cdef inline Lit choose_by_probes(
    Brancher* brancher, Lp* lp, Cost cutoff, uint64_t deadline
) noexcept nogil:
    """A branch that is cut off comes first, as the oracle then learns why."""
    cdef Stop* stop = &lp.context.stop
    cdef double best = -1, score, up, down
    cdef uint32_t failures = 0
    cdef Lit chosen = NONE
    brancher.candidates.sort()
    for candidate in brancher.candidates:
        lit = nearer(lp, candidate.item)
        if chosen != NONE and (failures >= LOOK_AHEAD or stop.ticks > deadline
                               or user_stopped(stop)):
            break
        if is_reliable(brancher, lit) or not can_decide(brancher, lit):
            score = expected_score(brancher, lp, lit)
        else:
            down = probe(brancher, lp, negate(lit), cutoff)
            up = down if down == INFINITY else probe(brancher, lp, lit, cutoff)
            brancher.has_gained |= up == INFINITY or min(up, down) * lp.cost_scale > LEAST_GAIN
            if up == INFINITY:
                return negate(lit) if down == INFINITY else lit
            score = score_of(brancher, lp, lit, up, down)
        failures += 1
        if score > best:
            best, chosen, failures = score, lit, 0
    return chosen


cdef cppclass Brancher:
    Branching choose(Lp* lp, Cost cutoff, Effort* effort) noexcept nogil:
        cdef double ticks = credit_for(effort, PROBING, PROBING_SHARE)
        cdef Ranked best = ranked(~0ULL, NONE)
        cdef Lit chosen
        this.candidates.clear()
        for column in range(lp.variables.size):
            if is_fractional(lp.solver.values[column]) and not lp.fixed[lp.variables[column]]:
                lit = positive(lp.variables[column])
                this.candidates.push(ranked(~sort_key(expected_score(this, lp, lit)), lit))
                if this.candidates.last().key < best.key:
                    best = this.candidates.last()
        lp.context.stop.ticks += lp.variables.size // 8 + 3 * this.candidates.size
        if best.item == NONE:
            return branching_on(lp, NONE)
        chosen = nearer(lp, best.item)
        if ticks > 0 and this.candidates.size > 1 and lp.solver.begin_probes(PROBE_PIVOTS):
            this.has_gained = False
            chosen = choose_by_probes(this, lp, cutoff, lp.context.stop.ticks + <uint64_t>ticks)
            lp.solver.end_probes()
            note_outcome(effort, PROBING, this.has_gained)
        return branching_on(lp, chosen)

from libc.math cimport INFINITY, fabs, ldexp
from libc.stdint cimport INT64_MAX

from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, should_yield
from ipamir_py.engine.lp.lp cimport INTEGRALITY, is_fractional, objective_of
from ipamir_py.engine.lp.solver cimport LP_CUT_OFF, LP_INFEASIBLE, LP_OPTIMAL, LP_PAUSED, LpStatus
from ipamir_py.engine.problem.query cimport RootPoint
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL
from ipamir_py.engine.sat.cdcl.order cimport phase_of
from ipamir_py.engine.sat.cdcl.trail cimport Trail, is_propagated
from ipamir_py.engine.wrapper.wrapper cimport external, internal

cdef enum:
    IDLE_SOLVES = 100  # after which a row leaves the LP
    MOST_SCAN_BACKOFF = 32
    MOST_STALLED_ROUNDS = 3
    FIRST_RESTART = 50  # conflicts


cdef inline Cost cutoff_of(Relaxation* relaxation) noexcept nogil:
    """The highest cost that would be an improvement."""
    if relaxation.query.upper_bound == INFINITE_COST:
        return INFINITE_COST
    return relaxation.query.upper_bound - <Cost>relaxation.lp.unit


cdef inline void unfix_from(Relaxation* relaxation, uint32_t position) noexcept nogil:
    while relaxation.fixings.size and relaxation.fixings.last().position >= position:
        relaxation.lp.fix(relaxation.fixings.pop().variable, 0)
        relaxation.is_solved = False


cdef inline void follow_trail(Relaxation* relaxation) noexcept nogil:
    cdef Trail* trail = &relaxation.oracle.trail
    cdef Lp* lp = &relaxation.lp
    unfix_from(relaxation, trail.unchanged_since_propagator)
    for position in range(trail.unchanged_since_propagator, trail.lits.size):
        lit = external(relaxation.wrapper, trail.lits[position])
        if lit == NONE or trail.values[trail.lits[position]] <= 0 or lp.fixed[var_of(lit)]:
            continue
        relaxation.is_solved &= lp.point[lit] > 1 - INTEGRALITY
        relaxation.fixings.push(Fixing(var_of(lit), position))
        lp.fix(var_of(lit), phase_of(lit))
    trail.context.stop.ticks += trail.lits.size - trail.unchanged_since_propagator
    trail.unchanged_since_propagator = trail.lits.size


cdef inline void note_gain(Relaxation* relaxation, double objective) noexcept nogil:
    """Of the latest branching, or of its other side if a conflict has just led there."""
    cdef Trail* trail = &relaxation.oracle.trail
    cdef uint32_t depth = trail.level - ASSUMPTION_LEVEL
    cdef Branching branching = Branching(NONE, 0, 0)
    if relaxation.path.size > depth:
        branching = relaxation.path[depth]
        if branching.lit != NONE:
            branching.lit, branching.distance = negate(branching.lit), 1 - branching.distance
    elif relaxation.path.size == depth > relaxation.measured_level:
        branching = relaxation.path.last()
    relaxation.path.truncate(min(depth, relaxation.path.size))
    relaxation.measured_level = depth
    if branching.lit != NONE and trail.values[internal(relaxation.wrapper, branching.lit)] > 0:
        relaxation.pseudocosts.note(&relaxation.lp, branching, objective)


cdef inline bint has_integral_point(Lp* lp) noexcept nogil:
    for value in lp.solver.values:
        if is_fractional(value):
            return False
    return True


cdef inline bint add_violated_rows(Relaxation* relaxation) noexcept nogil:
    """Below the root it looks the less often the less it finds, but always at a whole point."""
    cdef Stop* stop = &relaxation.query.context.stop
    cdef uint64_t began = stop.ticks
    if (relaxation.oracle.trail.level > ASSUMPTION_LEVEL and stop.ticks < relaxation.next_scan
            and not has_integral_point(&relaxation.lp)):
        return False
    if relaxation.separator.add_violated_rows():
        relaxation.scan_backoff = relaxation.next_scan = 0
        return True
    relaxation.scan_backoff = min(relaxation.scan_backoff + 1, <uint32_t>MOST_SCAN_BACKOFF)
    relaxation.next_scan = stop.ticks + relaxation.scan_backoff * (stop.ticks - began)
    return False


cdef inline bint add_cuts(Relaxation* relaxation) noexcept nogil:
    """At the root, for as long as they raise the bound by a fair part of the gap."""
    cdef Lp* lp = &relaxation.lp
    cdef double objective = objective_of(lp)
    cdef double gap = fabs(objective) + 1
    if relaxation.oracle.trail.level > ASSUMPTION_LEVEL:
        relaxation.cut_rounds = relaxation.stalled_rounds = 0
        return False
    if relaxation.query.upper_bound != INFINITE_COST:
        gap = <double>(relaxation.query.upper_bound - lp.offset) - objective
    if relaxation.cut_rounds and objective - relaxation.objective_before_cuts < gap / 100:
        relaxation.stalled_rounds += 1
    if (relaxation.cut_rounds >= lp.context.options.cut_rounds or relaxation.cut_credit <= 0
            or relaxation.stalled_rounds >= MOST_STALLED_ROUNDS or has_integral_point(lp)):
        return False
    relaxation.cut_rounds += 1
    relaxation.objective_before_cuts = objective
    if relaxation.separator.add_cuts():
        relaxation.is_dive_due = True
        return True
    relaxation.stalled_rounds = MOST_STALLED_ROUNDS
    return False


cdef inline bint draw_conclusions(Relaxation* relaxation, Cost cutoff) noexcept nogil:
    """From the multipliers of an optimum, or of a solve that was cut off. False on a conflict."""
    cdef DualBound* dual = &relaxation.dual
    cdef bint is_root = relaxation.oracle.trail.level == ASSUMPTION_LEVEL
    cdef Lit guard = relaxation.oracle.bound.guard
    cdef Cost slack
    if (cutoff == INFINITE_COST and not is_root) or not dual.compute(
            &relaxation.lp, False):
        return True
    if is_root:
        relaxation.root_bound = max(relaxation.root_bound, dual.lower_bound())
        relaxation.has_raised_bound |= relaxation.root_bound > relaxation.query.lower_bound
        relaxation.query.raise_lower_bound(relaxation.root_bound)
    if cutoff == INFINITE_COST:
        return True
    slack = dual.slack_to(cutoff)
    if slack < 0:
        relaxation.reasons.refute(dual, -slack - 1, guard)
        return False
    relaxation.reasons.fix_by_reduced_cost(dual, slack, guard)
    return True


cdef inline bint refute_by_ray(Relaxation* relaxation) noexcept nogil:
    cdef DualBound* dual = &relaxation.dual
    if not dual.compute(&relaxation.lp, True) or dual.bound <= 0:
        relaxation.lp.solver.recover()
        return False
    relaxation.reasons.refute(dual, dual.bound - 1, NONE)
    return True


cdef inline void remove_idle_rows(Relaxation* relaxation) noexcept nogil:
    relaxation.solves_since_removal += 1
    if relaxation.solves_since_removal >= IDLE_SOLVES:
        relaxation.solves_since_removal = 0
        relaxation.lp.remove_idle_rows(IDLE_SOLVES)


cdef inline void account_for_ticks(Relaxation* relaxation) noexcept nogil:
    """Cuts are paid for out of the effort in the tree, so a query with a small tree gets none."""
    cdef int64_t ticks = relaxation.query.context.stop.ticks - relaxation.accounted_until
    relaxation.accounted_until += ticks
    if relaxation.oracle.trail.level > ASSUMPTION_LEVEL:
        relaxation.cut_credit += ticks * relaxation.query.context.options.cut_effort // 100
    elif relaxation.cut_rounds:
        relaxation.cut_credit -= ticks


cdef inline void publish_root_point(Relaxation* relaxation) noexcept nogil:
    cdef RootPoint* root = &relaxation.query.root_point
    cdef Lp* lp = &relaxation.lp
    if not relaxation.dual.compute(lp, False):
        return
    root.version += 1
    root.objective = <double>lp.offset + objective_of(lp)
    root.values.grow(lp.fixed.size)
    root.reduced_costs.grow(lp.fixed.size)
    for variable in range(lp.fixed.size):
        root.values[variable] = lp.point[positive(variable)]
        root.reduced_costs[variable] = INFINITY if lp.fixed[variable] else 0
        if lp.columns[variable] != NONE and not lp.fixed[variable]:
            root.reduced_costs[variable] = ldexp(
                fabs(<double>relaxation.dual.reduced_costs[lp.columns[variable]]),
                -relaxation.dual.shift)
    lp.context.stop.ticks += lp.fixed.size


cdef inline bint solve_node(Relaxation* relaxation, Cost cutoff) noexcept nogil:
    """False on a conflict."""
    cdef Lp* lp = &relaxation.lp
    cdef Trail* trail = &relaxation.oracle.trail
    cdef Cost limit = cutoff
    cdef LpStatus status
    while True:
        status = lp.solve(limit)
        account_for_ticks(relaxation)
        if status == LP_INFEASIBLE:
            if cutoff != INFINITE_COST:
                note_gain(relaxation, <double>(cutoff - lp.offset))
            return not refute_by_ray(relaxation)
        if status != LP_OPTIMAL and status != LP_CUT_OFF:
            relaxation.is_busy = status == LP_PAUSED
            return True
        note_gain(relaxation, objective_of(lp))
        if not draw_conclusions(relaxation, cutoff):
            return False
        if status == LP_CUT_OFF:  # but not provably
            limit = INFINITE_COST
        else:
            remove_idle_rows(relaxation)
            if not (add_violated_rows(relaxation) or add_cuts(relaxation)):
                relaxation.is_solved, relaxation.solved_cutoff = True, cutoff
                relaxation.is_root_solved = True
                if trail.level == ASSUMPTION_LEVEL:
                    publish_root_point(relaxation)
                return True
        if not is_propagated(trail):
            return True
        if should_yield(&trail.context.stop):
            relaxation.is_busy = True
            return True


cdef inline bint is_on_way_back(Relaxation* relaxation) noexcept nogil:
    """Then the next decision is free. The nodes on the way were solved before."""
    cdef Vec[Lit]* way = &relaxation.way_back
    if relaxation.is_returning:
        while way.size and relaxation.oracle.trail.values[way.last()] > 0:
            way.pop()
        relaxation.is_returning = (way.size > 0 and relaxation.oracle.trail.values[way.last()] == 0
                                   and relaxation.oracle.conflicts == relaxation.paused_at)
    return relaxation.is_returning


cdef cppclass Relaxation(Propagator):
    void start(Query* query, Structure* structure) noexcept nogil:
        this.query = query
        this.lp.start(query.context, query.problem)
        this.separator.start(&this.lp, structure, &query.lemmas)

    void begin(OracleWrapper* wrapper, Cdcl* oracle) noexcept nogil:
        this.wrapper = this.reasons.wrapper = wrapper
        this.oracle = this.reasons.oracle = oracle
        this.way_back.clear()
        this.is_returning = False
        this.paused_at = oracle.conflicts
        oracle.trail.unchanged_since_propagator = 0
        unfix_from(this, 0)
        this.lp.update_objective()
        this.is_solved = this.is_busy = this.is_root_solved = this.has_raised_bound = False
        this.root_bound = -1
        this.dive.decisions.clear()
        this.is_dive_due = True
        this.path.clear()
        this.cut_rounds = this.stalled_rounds = 0
        this.cut_credit = INT64_MAX // 2 if this.query.context.options.cut_effort == 100 else 0
        this.restart_interval = FIRST_RESTART
        this.next_restart = oracle.conflicts + this.restart_interval

    void pause() noexcept nogil:
        cdef Trail* trail = &this.oracle.trail
        this.paused_at = this.oracle.conflicts
        if not this.is_returning:
            this.way_back.clear()
            for level in reversed(range(trail.level_starts.size)):
                this.way_back.push(trail.lits[trail.level_starts[level]])

    void resume() noexcept nogil:
        this.oracle.propagator = this
        this.next_restart += this.oracle.conflicts - this.paused_at
        this.paused_at = this.oracle.conflicts
        this.is_returning = this.way_back.size > 0
        this.path.clear()
        if this.dive.decisions.size:
            this.dive.decisions.clear()
            this.is_dive_due, this.is_returning = True, False

    bint propagate() noexcept nogil:
        cdef Cost cutoff = cutoff_of(this)
        this.is_busy = False
        if is_on_way_back(this):
            return True
        if cutoff != this.solved_cutoff:
            this.dive.decisions.clear()
        if this.dive.decisions.size:
            return True
        follow_trail(this)
        if this.is_solved and cutoff == this.solved_cutoff:
            return True
        this.is_solved = this.is_integral = False
        this.accounted_until = this.query.context.stop.ticks
        return solve_node(this, cutoff)

    Lit branch() noexcept nogil:
        cdef uint32_t depth = this.oracle.trail.level - ASSUMPTION_LEVEL
        cdef Branching branching
        if this.is_returning:
            return this.way_back.pop()
        if this.dive.decisions.size:
            return this.dive.next_decision(&this.oracle.trail, this.oracle.conflicts)
        if not this.is_solved or this.is_integral:
            return NONE
        branching = this.pseudocosts.choose(&this.lp)
        this.is_integral = branching.lit == NONE
        if this.is_integral:
            return NONE
        if (depth == 0 and this.is_dive_due and not this.wrapper.is_relaxed
                and this.dual.compute(&this.lp, False)):
            this.is_dive_due = False
            this.dive.begin(&this.dual, this.wrapper, this.oracle.conflicts)
            return this.dive.next_decision(&this.oracle.trail, this.oracle.conflicts)
        this.path.truncate(min(depth, this.path.size))
        this.path.grow_with(depth, Branching(NONE, 0, 0))
        this.path.push(branching)
        this.measured_level = depth
        return internal(this.wrapper, branching.lit)

    Lit choose_phase(Lit decision) noexcept nogil:
        cdef Lit lit = external(this.wrapper, decision)
        if this.is_solved and lit != NONE and this.lp.point[lit] < 0.5:
            return negate(decision)
        return decision

    bint wants_restart() noexcept nogil:
        if this.dive.decisions.size and this.dive.has_failed(this.oracle.conflicts):
            this.dive.decisions.clear()
            return True
        if this.oracle.conflicts < this.next_restart:
            return False
        this.restart_interval *= 2
        this.next_restart = this.oracle.conflicts + this.restart_interval
        return True

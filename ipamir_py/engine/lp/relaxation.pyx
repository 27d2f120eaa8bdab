from libc.math cimport INFINITY

from ipamir_py.engine.base.literals cimport NONE, positive
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.lp.effort cimport (
    DIVING, RESTRICTING, Activity, count_ticks, credit_for, reset_effort, turn_to)
from ipamir_py.engine.lp.lp cimport Lp, objective_of
from ipamir_py.engine.lp.reasons cimport NOTHING
from ipamir_py.engine.lp.solver cimport LP_CUT_OFF, LP_INFEASIBLE, LP_OPTIMAL, LP_PAUSED, LpStatus
from ipamir_py.engine.problem.query cimport RootPoint, cheaper_than
from ipamir_py.engine.proof.buffer cimport Name
from ipamir_py.engine.proof.logger cimport (
    PROPAGATED, Logger, begin_claim, end_as_clause, end_with_sum, is_on, put_name)
from ipamir_py.engine.sat.cdcl.trail cimport Trail, is_propagated

cdef extern from *:
    const double RESTRICTING_SHARE "0.3"

cdef enum:
    IDLE_SOLVES = 30  # after which a row leaves the LP


cdef inline void log_root_bound(Query* query, DualBound* dual) noexcept nogil:
    cdef Logger* logger = &query.logger
    cdef Cost bound = min(dual.lower_bound(), query.upper_bound) if is_on(logger) else 0
    cdef Name cheaper
    if bound > query.lower_bound:
        cheaper = cheaper_than(query, bound)
        begin_claim(logger, PROPAGATED)
        put_name(logger, cheaper)
        end_as_clause(logger)
        dual.add_to_proof(cheaper, bound - 1)
        end_with_sum(logger)


cdef inline bint draw_conclusions(Relaxation* relaxation, Cost cutoff) noexcept nogil:
    """From the multipliers of an optimum, or of a solve that was cut off. False on a conflict."""
    cdef DualBound* dual = &relaxation.dual
    cdef bint is_root = relaxation.oracle.trail.level == ASSUMPTION_LEVEL
    cdef Cost slack
    if (cutoff == INFINITE_COST and not is_root) or not dual.compute(relaxation.node.lp, False):
        return True
    if is_root:
        log_root_bound(relaxation.query, dual)
        relaxation.prove_bound(dual.lower_bound())
    if cutoff == INFINITE_COST:
        return True
    slack = dual.slack_to(cutoff)
    relaxation.node.reasons.unwanted = least_unwanted(relaxation)
    if slack < 0:
        relaxation.node.reasons.refute(dual, -slack - 1, premise_of(relaxation))
        return False
    relaxation.node.reasons.fix_by_reduced_cost(dual, slack, premise_of(relaxation))
    return True


cdef inline bint refute_by_ray(Relaxation* relaxation) noexcept nogil:
    cdef DualBound* dual = &relaxation.dual
    cdef Lp* lp = relaxation.node.lp
    if not dual.compute(lp, True) or dual.bound <= 0:
        lp.solver.recover()
        return False
    relaxation.node.reasons.refute(dual, dual.bound - 1, (
        AIM if lp == relaxation.node.aimed else GUARD if lp.needs_guard else NOTHING))
    return True


cdef inline void remove_idle_rows(Relaxation* relaxation) noexcept nogil:
    relaxation.solves_since_removal += 1
    if relaxation.solves_since_removal >= IDLE_SOLVES:
        relaxation.solves_since_removal = 0
        relaxation.node.lp.remove_idle_rows(IDLE_SOLVES, False)


cdef inline void publish_root_point(Relaxation* relaxation) noexcept nogil:
    cdef RootPoint* root = &relaxation.query.root_point
    cdef Lp* lp = relaxation.node.lp
    if not relaxation.dual.compute(lp, False):
        return
    root.version += 1
    root.objective = objective_of(lp)
    root.values.clear()  # the formula may have shrunk
    root.reduced_costs.clear()
    root.values.grow(lp.fixed.size)
    root.reduced_costs.grow(lp.fixed.size)
    for variable in range(lp.fixed.size):
        root.values[variable] = lp.point[positive(variable)]
        root.reduced_costs[variable] = INFINITY if lp.fixed[variable] else 0
        if lp.columns[variable] != NONE and not lp.fixed[variable]:
            root.reduced_costs[variable] = relaxation.dual.reduced_cost_size(lp.columns[variable])
    lp.context.stop.ticks += lp.fixed.size


cdef inline bint restrict(Relaxation* relaxation) noexcept nogil:
    cdef Effort* effort = &relaxation.effort
    cdef Activity former = effort.activity
    cdef bint is_restricted
    turn_to(effort, RESTRICTING)
    is_restricted = relaxation.node.restrict(credit_for(effort, RESTRICTING, RESTRICTING_SHARE)
                                             if effort.context.options.lp_warm_up else INFINITY)
    turn_to(effort, former)
    return is_restricted


cdef inline bint strengthen(Relaxation* relaxation, Cost cutoff) noexcept nogil:
    """After LP_OPTIMAL. False if the LP stays as it is."""
    cdef Node* node = &relaxation.node
    if not is_at_top(relaxation) or relaxation.effort.activity == DIVING:
        return node.add_violated_rows(is_at_top(relaxation))
    if (restrict(relaxation) or node.add_violated_rows(True)
            or (node.lp.is_restricted and node.lp.refine_costs(cutoff))):
        return True
    if relaxation.query.root_point.version == 0 and premise_of(relaxation) == GUARD:
        publish_root_point(relaxation)
    return relaxation.cut_loop.run_round(node, &relaxation.effort, cutoff)


cdef inline void finish_node(Relaxation* relaxation, Cost cutoff) noexcept nogil:
    cdef Node* node = &relaxation.node
    node.is_solved = relaxation.is_root_solved = True
    relaxation.solved_cutoff = cutoff
    if relaxation.oracle.trail.level == ASSUMPTION_LEVEL:
        node.lp.pin_tight_rows()
        publish_root_point(relaxation)
    elif node.lp == node.aimed and is_at_top(relaxation):
        node.lp.pin_tight_rows()


cdef cppclass Relaxation(Propagator):
    void start(Query* query, Structure* structure) noexcept nogil:
        this.query = query
        this.node.start(query, structure)

    void begin(OracleWrapper* wrapper, Cdcl* oracle) noexcept nogil:
        this.wrapper = this.node.reasons.wrapper = wrapper
        this.oracle = this.node.reasons.oracle = oracle
        this.node.begin()
        this.is_busy = this.is_root_solved = False
        this.proved_bound, this.raised_at = -1, 0
        this.cut_loop.reset()
        this.aspiration.reset()
        reset_effort(&this.effort, this.query.context)

    void prove_bound(Cost bound) noexcept nogil:
        this.proved_bound = max(this.proved_bound, bound)
        if bound > this.query.lower_bound:
            count_ticks(&this.effort)
            this.raised_at = this.effort.total + 1
        this.query.raise_lower_bound(bound)

    bint solve_node() noexcept nogil:
        cdef Node* node = &this.node
        cdef Trail* trail = &this.oracle.trail
        cdef bint may_stop_early = True
        cdef Cost cutoff
        cdef LpStatus status
        while True:
            cutoff = cutoff_of(this)
            status = node.lp.solve(cutoff if may_stop_early else INFINITE_COST)
            if status == LP_INFEASIBLE:
                if cutoff != INFINITE_COST:
                    this.note_objective(<double>cutoff)
                return not refute_by_ray(this)
            if status != LP_OPTIMAL and status != LP_CUT_OFF:
                this.is_busy = status == LP_PAUSED
                return True
            this.note_objective(objective_of(node.lp))
            if not draw_conclusions(this, cutoff):
                return False
            if status == LP_CUT_OFF:  # but not provably
                may_stop_early = False
                if is_propagated(trail):
                    continue  # after a stop here it would find the same again
            elif is_propagated(trail) or not is_at_top(this):
                remove_idle_rows(this)
                if not strengthen(this, cutoff):
                    finish_node(this, cutoff)
                    return True
                if not node.follow_trail(premise_of(this) == AIM):
                    return False
            if not is_propagated(trail):
                return True
            if should_yield(&trail.context.stop):
                this.is_busy = True
                return True

    void note_objective(double objective) noexcept nogil:
        pass

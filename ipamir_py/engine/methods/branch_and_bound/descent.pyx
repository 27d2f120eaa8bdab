from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, long_step
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.encodings.sink cimport add_unit
from ipamir_py.engine.problem.problem cimport weight_changes
from ipamir_py.engine.problem.query cimport better, is_settled, keep_going
from ipamir_py.engine.proof.buffer cimport Name
from ipamir_py.engine.proof.consequences cimport log_all_true
from ipamir_py.engine.proof.logger cimport (
    Logger, add_certificate, add_meaning, begin_derivation, drop_constraint, end_step, is_on,
    name_of, set_name)
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL, BY_ROW, ROOT_LEVEL, Reason
from ipamir_py.engine.sat.cdcl.logging cimport drop_inferences
from ipamir_py.engine.sat.cdcl.trail cimport Span, Trail, antecedents, assumed_size, level_of
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNSATISFIABLE
from ipamir_py.engine.sat.propagators.objective_bound cimport ObjectiveBound
from ipamir_py.engine.wrapper.wrapper cimport is_user_assumption

cdef enum:
    BOOSTING_CONFLICTS = 100  # for one core
    TICKS_PER_DECISION = 40
    NARROWING = 8  # OLL's gap must be so many times smaller than ours


cdef inline void lift_bound(Descent* descent) noexcept nogil:
    descent.solver.bound.active = False
    descent.terms_imposed = NONE
    if descent.is_guard_assumed:
        descent.is_guard_assumed = False
        descent.solver.retract(descent.guard)


cdef inline void retire_guard(Descent* descent) noexcept nogil:
    lift_bound(descent)
    drop_inferences(&descent.solver.trail, ROOT_LEVEL)
    if descent.guard != NONE:
        add_unit(descent.solver, negate(descent.guard))
    if descent.boosting_ticks > 0:
        descent.own.objective.residual.retract_all()
    descent.guard = NONE
    descent.has_objective = descent.needs_all_assumptions = descent.objective.is_shared = False
    descent.boosting_ticks = descent.root_bound = 0
    descent.is_exported.clear()


cdef inline void boost(Descent* descent) noexcept nogil:
    cdef Reformulation* objective = &descent.own.objective
    cdef Stop* stop = &descent.query.context.stop
    cdef uint64_t began = stop.ticks
    cdef Core core
    objective.reuse_cores(objective.residual.threshold)
    if is_settled(descent.query) or not objective.residual.assume_stratum():
        return
    outcome = descent.wrapper.solve(BOOSTING_CONFLICTS)
    if outcome == UNSATISFIABLE:
        descent.query.context.statistics.cores_found += 1
        objective.residual.split(descent.solver.core, &core)
        if core.members.size:
            descent.own.totalizers.take_core(&core)
        else:
            objective.conclude(core.conditions)
    elif outcome == SATISFIABLE and not descent.own.totalizers.extend():
        objective.residual.next_stratum()
    descent.boosting_ticks -= stop.ticks - began
    if descent.boosting_ticks <= 0:
        objective.residual.retract_all()


cdef inline bint is_behind(Descent* descent) noexcept nogil:
    cdef Query* query = descent.query
    cdef Cost own = max(descent.objective.lower_bound, descent.root_bound)
    cdef Cost shared = query.objective.lower_bound
    return (query.upper_bound != INFINITE_COST and shared > own
            and NARROWING * (query.upper_bound - shared) <= query.upper_bound - own)


cdef inline void take_own_objective(Descent* descent) noexcept nogil:
    descent.objective.take(&descent.own.objective)
    descent.query.raise_lower_bound_by(descent.objective.lower_bound,
                                       &descent.own.objective.support)
    descent.has_objective = True
    descent.objectives += 1


cdef inline void take_shared_objective(Descent* descent) noexcept nogil:
    lift_bound(descent)
    if descent.objective.take_shared(descent.wrapper):
        descent.needs_all_assumptions = True
        descent.objectives += 1
        descent.query.context.statistics.objectives_adopted += 1


cdef inline void begin_bound(Descent* descent) noexcept nogil:
    if descent.guard == NONE:
        descent.guard = positive(descent.solver.new_variable())
    descent.solver.assume(descent.guard)
    descent.is_guard_assumed = True
    descent.solver.bound.begin(descent.guard)
    descent.terms_imposed = 0
    descent.log_bound()


cdef inline void impose_terms(Descent* descent) noexcept nogil:
    cdef Stop* stop = &descent.query.context.stop
    cdef uint32_t end = min(descent.objective.terms.size, descent.terms_imposed + long_step(stop))
    for index in range(descent.terms_imposed, end):
        term = descent.objective.terms[index]
        descent.solver.bound.add_soft(term.lit, term.weight)
        descent.solver.prefer(negate(term.lit))
    stop.ticks += 3 * (end - descent.terms_imposed)
    descent.terms_imposed = end


cdef inline bint is_implied_by(Trail* trail, Lit lit, Lit guard) noexcept nogil:
    """At the assumption level, where an entry may be stale. No row has the guard."""
    cdef Reason reason = trail.assignments[var_of(lit)].reason
    cdef Span causes
    cdef bint has_guard = False
    if trail.values[lit] <= 0 or level_of(trail, lit) != ASSUMPTION_LEVEL:
        return False
    if reason == NONE or reason == BY_ROW:
        return False
    causes = antecedents(trail, var_of(lit))
    for index in range(causes.size):
        check(level_of(trail, causes.lits[index]) <= ASSUMPTION_LEVEL, "no decision hardens it")
        has_guard |= causes.lits[index] == negate(guard)
    return has_guard


cdef cppclass Descent:
    void __dealloc__() noexcept nogil:
        del this.own

    void begin(Query* query) noexcept nogil:
        if this.query == query and this.query_number == query.number:
            return
        this.query, this.query_number = query, query.number
        this.is_loaded = False
        if this.own != NULL and (this.own.objective.is_bloated()
                                 or 0 < this.encoded_weights < weight_changes(query.problem)):
            this.drop_oracle()

    bint load() noexcept nogil:
        if this.is_loaded:
            return True
        if this.own == NULL:
            this.own = create[Reformulator]()
            this.solver, this.wrapper = create[Cdcl](), &this.own.objective.wrapper
            this.own.objective.start(this.query, this.solver)
            this.own.totalizers.start(&this.own.objective)
            this.guard, this.is_guard_assumed = NONE, False
        this.wrapper.omitted = this.omitted
        this.user = NULL
        this.tenure = (this.query.context.options.slice_ticks
                       + TICKS_PER_DECISION * <uint64_t>this.query.problem.variables) // 2
        retire_guard(this)
        this.is_loaded = this.own.objective.load()
        return this.is_loaded

    bint impose_bound() noexcept nogil:
        while keep_going(this.query):
            if this.boosting_ticks > 0:
                boost(this)
            elif not this.has_objective:
                take_own_objective(this)
            elif is_behind(this):
                take_shared_objective(this)
            elif this.terms_imposed == NONE:
                begin_bound(this)
            elif this.terms_imposed < this.objective.terms.size:
                impose_terms(this)
            elif not this.solver.bound.active:
                this.solver.bound.activate()
            else:
                return True
        return False

    Outcome search(bint propagates_bound) noexcept nogil:
        cdef Cost upper_bound = this.query.upper_bound
        cdef Cost limit = upper_bound - 1 - this.objective.lower_bound
        this.log_bound()
        if this.solver.welcomes_lemmas():
            this.wrapper.assume_hardened()
        if not propagates_bound:
            this.solver.bound.limit = INFINITE_COST
        elif upper_bound != INFINITE_COST and this.solver.bound.limit != limit:
            this.solver.bound.limit = limit
            this.wrapper.follow_best_solution()
        outcome = this.wrapper.solve(NO_BUDGET)
        if outcome == UNSATISFIABLE and this.needs_all_assumptions:
            this.wrapper.conclude(this.solver.core)
        elif outcome == UNSATISFIABLE:
            this.own.objective.conclude(this.solver.core)
        elif outcome == SATISFIABLE and this.query.upper_bound == upper_bound:
            if this.objective.extend_paid():
                lift_bound(this)
            else:
                check(this.wrapper.is_relaxed, "only a missing output can hide a cost")
        return outcome

    void log_bound() noexcept nogil:
        # The oracle keeps one guard while its limit falls. In a proof it stands for each limit in
        # turn, and since each implies the one before, what was learnt under those still applies.
        cdef Logger* logger = &this.wrapper.logger
        cdef ObjectiveBound* bound = &this.solver.bound
        cdef Name guard = better(this.query) if is_on(logger) else 0
        if guard == 0 or (var_of(this.guard) < logger.names.size
                          and guard == name_of(logger, this.guard)
                          and this.limited_certificate == this.objective.certificate):
            return
        set_name(logger, this.guard, guard)
        this.limited_certificate = this.objective.certificate
        if bound.constraint:
            drop_constraint(logger, bound.constraint)
        bound.constraint = begin_derivation(logger)
        add_meaning(logger, guard, 1)
        add_certificate(logger, this.objective.certificate)
        end_step(logger)

    bint is_held() noexcept nogil:
        return (this.is_loaded and this.user != NULL and this.held_for < this.tenure
                and this.solver.trail.level > ASSUMPTION_LEVEL)

    void hand_over(void* user) noexcept nogil:
        if (this.user != NULL and this.solver.trail.level > ASSUMPTION_LEVEL
                and this.solver.conflicts == this.conflicts_before):
            this.tenure = 2 * max(this.tenure, this.held_for)
        this.user, this.held_for, this.conflicts_before = user, 0, this.solver.conflicts
        this.solver.start_over()

    void find_groups() noexcept nogil:
        lift_bound(this)
        this.own.objective.reuse_cores(1)
        this.own.totalizers.take_at_most_ones()
        this.has_objective = False

    void share_hardened() noexcept nogil:
        cdef Trail* trail
        cdef Vec[Lit] hardened
        if not (this.is_loaded and this.is_guard_assumed and this.query.shares_lemmas
                and this.query.upper_bound != INFINITE_COST) or is_settled(this.query):
            return
        trail = &this.solver.trail
        this.is_exported.grow(trail.values.size)
        for position in range(assumed_size(trail)):
            lit = trail.lits[position]
            if (not (this.is_exported[lit] or is_user_assumption(this.wrapper, lit))
                    and is_implied_by(trail, lit, this.guard)):
                this.is_exported[lit] = True
                this.wrapper.share_hardened(lit)
                hardened.push(lit)
        if hardened.size and is_on(&trail.logger):
            log_all_true(&trail.logger, better(this.query), hardened)
        this.query.context.stop.ticks += assumed_size(trail) // 4

    void drop_oracle() noexcept nogil:
        del this.own
        this.own = NULL
        this.encoded_weights = 0
        this.is_loaded = False
        this.query.context.statistics.oracle_rebuilds += 1

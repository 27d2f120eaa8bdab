from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.base.stop cimport (
    Stop, is_stopped_after_many, is_stopped_now, long_step, should_yield)
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.sat.cdcl.analysis cimport CORE_GLUE, set_glue
from ipamir_py.engine.sat.cdcl.arena cimport (
    ASSUMPTION_LEVEL, LEARNT, ROOT_LEVEL, VIVIFIED, Reason, clause_at, end_of)
from ipamir_py.engine.sat.cdcl.attachment cimport attach_under_trail
from ipamir_py.engine.sat.cdcl.decisions cimport add_noise, decide_next, is_steered, remember_path
from ipamir_py.engine.sat.cdcl.logging cimport drop_inferences, log_learnt
from ipamir_py.engine.sat.cdcl.order cimport phase_of
from ipamir_py.engine.sat.cdcl.reduction cimport RESTING
from ipamir_py.engine.sat.cdcl.rounds cimport (
    is_inprocessing_due, searched, simplify_if_due, survey_if_due, vivify_if_due)
from ipamir_py.engine.sat.cdcl.trail cimport (
    Span, assign, assumed_size, is_complete, is_fact, is_propagated, level_of, probe_lit)
from ipamir_py.engine.sat.inprocessing.reconstruction cimport is_eliminated
from ipamir_py.engine.sat.oracle cimport (
    PROPAGATE_ONLY, SATISFIABLE, UNDECIDED, UNSATISFIABLE, model_holds, record_in_model)

cdef enum:
    MAX_DEFERRED = 256  # changes of assumption that may wait while a model is being extended
    MAX_AUDITED = 2000  # the checked build reads all clauses after each call, up to this size
    OVERDRAFT = 100  # conflicts beyond the budget, to let a run of them end by itself
    SUGGESTION_CONFLICTS = 10  # then activity knows better
    LEMMA_GLUE = 5  # the limits for learnt clauses that are offered to other oracles
    LEMMA_SIZE = 20


cdef inline bint cancel_assumption_changes(Cdcl* solver) noexcept nogil:
    """Forgets them if they undo each other, as when a caller assumes a literal for each call."""
    cdef Trail* trail = &solver.trail
    for lit in solver.assumption_level.pending:
        if (solver.assumed[lit]
                and not (trail.values[lit] > 0 and level_of(trail, lit) <= ASSUMPTION_LEVEL)):
            return False
    for lit in solver.assumption_level.dropped:
        if (trail.values[lit] > 0 and not solver.assumed[lit]
                and level_of(trail, lit) == ASSUMPTION_LEVEL):
            return False
    solver.assumption_level.pending.clear()
    solver.assumption_level.dropped.clear()
    return True


cdef inline bint any_eliminated(Cdcl* solver, const Lit* lits, uint32_t size) noexcept nogil:
    for index in range(size if solver.trail.eliminated else 0):
        if is_eliminated(&solver.reconstruction, var_of(lits[index])):
            return True
    return False


cdef inline Outcome pause(Cdcl* solver) noexcept nogil:
    solver.is_paused = True
    solver.paused_limit = solver.bound.limit
    return UNDECIDED


cdef inline void restart(Cdcl* solver) noexcept nogil:
    solver.context.statistics.sat_restarts += 1
    solver.trail.backtrack(ASSUMPTION_LEVEL)
    if not is_steered(solver) and solver.rephasing.is_due(searched(solver)):
        solver.rephasing.run(searched(solver), not solver.bound.active)
        solver.wants_solution = True


cdef cppclass Cdcl(Oracle):
    void start(Context* context) noexcept nogil:
        Oracle.start(context)
        this.has_budgets = True
        this.propagates = True
        this.trail.start(context)
        this.trail.logger = this.logger
        this.trail.salt = this.logger.buffer.new_label() if is_on(&this.logger) else 0
        this.assumption_level.start(&this.trail, &this.assumed)
        this.analysis.start(&this.trail)
        this.rephasing.start(&this.trail)
        this.random_state = context.options.seed
        this.reduction.start(&this.trail)
        this.vivification.start(&this.trail, &this.analysis)
        this.reconstruction.start(this, &this.trail)
        this.simplification.start(&this.trail, &this.reconstruction)
        this.parity.start(&this.trail, &this.reconstruction)
        this.bound.start(&this.trail, &this.analysis)

    Var new_variable() noexcept nogil:
        cdef Var variable = Oracle.new_variable()
        this.trail.add_variable()
        this.analysis.add_variable()
        this.reconstruction.frozen.push(False)
        this.in_clause.grow(this.trail.values.size)
        if this.bound.active:
            this.bound.cover_new_variables()
        return variable

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.is_paused = False
        this.context.statistics.clauses_added += 1
        for index in range(size if this.trail.eliminated else 0):
            if is_eliminated(&this.reconstruction, var_of(lits[index])):
                this.freeze(var_of(lits[index]))
        this.insert(lits, size, 0)

    void add_row(Row row) noexcept nogil:
        this.is_paused = False
        this.trail.backtrack(ASSUMPTION_LEVEL)
        for term in row:
            this.freeze(var_of(term.lit))
        if row.relax_lit != NONE:
            this.freeze(var_of(row.relax_lit))
        this.trail.rows.add(row)
        for term in row:  # it may have been propagated before it was in any row
            if this.trail.values[term.lit] > 0:
                this.trail.rows.count(term.lit)

    void set_aside(Var variable) noexcept nogil:
        this.reconstruction.eliminate(variable)

    void add_lemma(const Lit* lits, uint32_t size, uint32_t glue) noexcept nogil:
        cdef Reason ref = end_of(this.trail.arena)
        if not any_eliminated(this, lits, size):
            this.insert(lits, size, LEARNT | VIVIFIED)
        if ref != end_of(this.trail.arena):
            set_glue(clause_at(this.trail.arena, ref), glue + CORE_GLUE)  # until it proves useful

    bint welcomes_lemmas() noexcept nogil:
        return not (this.is_paused and is_steered(this) and this.trail.level > ASSUMPTION_LEVEL)

    void start_over() noexcept nogil:
        this.is_paused = False
        this.trail.backtrack(ASSUMPTION_LEVEL)
        this.suggestions.clear()

    void freeze(Var variable) noexcept nogil:
        cdef Vec[uint32_t] places
        this.reconstruction.frozen[variable] = True
        if not is_eliminated(&this.reconstruction, variable):
            return
        this.is_paused = False
        this.trail.backtrack(ASSUMPTION_LEVEL)
        this.reconstruction.restore(variable, places)
        for place in places:
            clause = this.reconstruction.clauses.at(place)
            this.insert(clause.lits, clause.size, 0)

    void insert(const Lit* lits, uint32_t size, uint8_t flags) noexcept nogil:
        this.context.stop.ticks += 4
        if this.inconsistent or not this.simplify(lits, size):
            return
        if this.incoming.size == 0:
            this.inconsistent = True
        elif this.incoming.size == 1:
            this.trail.backtrack(ASSUMPTION_LEVEL)
            this.assumption_level.add_fact(this.incoming[0])
        else:
            attach_under_trail(&this.trail, this.incoming, flags)

    bint simplify(const Lit* lits, uint32_t size) noexcept nogil:
        # Into `incoming`. False if the clause always holds.
        cdef bint needed = True
        this.incoming.clear()
        this.incoming.reserve(size)
        for index in range(size):
            lit = lits[index]
            if is_fact(&this.trail, lit) or this.in_clause[negate(lit)]:
                needed = False
                break
            if not (this.in_clause[lit] or is_fact(&this.trail, negate(lit))):
                this.in_clause[lit] = True
                this.incoming.push_reserved(lit)
        for lit in this.incoming:
            this.in_clause[lit] = False
        return needed

    void assumption_changed(Lit lit) noexcept nogil:
        if this.assumed[lit]:
            this.freeze(var_of(lit))
            this.assumption_level.pending.push(lit)
        elif this.trail.values[lit] > 0:
            this.assumption_level.dropped.push(lit)

    void assumptions_replaced(Vec[Lit]& former) noexcept nogil:
        this.assumption_level.dropped.extend(former.data, former.size)
        this.assumption_level.pending.copy_from(this.assumptions)
        this.assumption_level.contradicted.clear()

    void set_phase(Lit lit) noexcept nogil:
        this.trail.backtrack(ASSUMPTION_LEVEL)
        this.trail.order.phases[var_of(lit)].saved = phase_of(lit)
        this.trail.order.phases[var_of(lit)].target = phase_of(lit)

    void guide(Lit lit) noexcept nogil:
        this.trail.order.phases[var_of(lit)].solution = phase_of(lit)
        this.rephasing.has_solution = True

    void suggest(Vec[Lit]& decisions) noexcept nogil:
        this.trail.backtrack(ASSUMPTION_LEVEL)
        this.suggestions.copy_from(decisions)
        this.suggestions_end = this.conflicts + SUGGESTION_CONFLICTS

    void prefer(Lit lit) noexcept nogil:
        this.freeze(var_of(lit))  # it is soft, and will be assumed
        this.trail.order.phases[var_of(lit)].preferred = phase_of(lit)

    void prefer_neither(Var variable) noexcept nogil:
        this.trail.order.phases[variable].preferred = 0

    int8_t implied(Lit lit) noexcept nogil:
        return this.trail.values[lit]

    bint probe(Lit lit, Vec[Lit]& consequences) noexcept nogil:
        cdef Trail* trail = &this.trail
        cdef uint32_t first = trail.lits.size + 1
        cdef bint consistent
        consequences.clear()
        if trail.values[lit] or any_eliminated(this, &lit, 1):
            return trail.values[lit] >= 0
        consistent = probe_lit(trail, lit)
        consequences.extend(trail.lits.data + first, trail.lits.size - first)
        trail.undo_probes(ASSUMPTION_LEVEL)
        return consistent

    void split_cases(Vec[Lit]& clause, Vec[Lit]& implications) noexcept nogil:
        if not any_eliminated(this, clause.data, clause.size):
            this.case_split.run(&this.trail, clause, implications)

    Outcome search(int64_t conflict_budget) noexcept nogil:
        cdef uint64_t began = this.context.stop.ticks
        cdef uint64_t conflicts = this.conflicts
        cdef Outcome outcome
        # Starting over after each pause would never reach a conflict that lies further than a turn.
        cdef bint resumes = (this.is_paused and conflict_budget != PROPAGATE_ONLY
                             and this.paused_limit == this.bound.limit
                             and cancel_assumption_changes(this))
        this.is_paused = False
        if this.inconsistent:
            return UNSATISFIABLE
        if not resumes:
            if conflict_budget != PROPAGATE_ONLY and this.extend_last_trail():
                return this.record_model()
            outcome = this.establish_assumptions()
            if outcome != SATISFIABLE:
                return outcome
            if conflict_budget == PROPAGATE_ONLY:
                return UNDECIDED
            this.rephasing.target_size = 0
            this.next_suggestion = 0
        this.search_ticks -= began
        outcome = this.decide_and_learn(conflict_budget, resumes)
        this.search_ticks += this.context.stop.ticks
        this.context.statistics.conflicts += this.conflicts - conflicts
        if outcome != UNDECIDED:
            this.rephasing.note_answer()
        return outcome

    bint extend_last_trail() noexcept nogil:
        # The decisions left from the last call often lead to a model of the changed formula
        # too. New assumptions are then just more decisions, and stay pending.
        cdef Trail* trail = &this.trail
        cdef size_t edits = this.assumption_level.pending.size + this.assumption_level.dropped.size
        if (trail.level == ASSUMPTION_LEVEL or this.bound.active or edits > MAX_DEFERRED
                or not trail.propagate()):
            return False
        for lit in this.assumption_level.pending:
            if not this.assumed[lit] or trail.values[lit] > 0:
                continue
            if trail.values[lit] < 0 or not probe_lit(trail, lit):
                return False
        while not is_complete(trail):
            if should_yield(&this.context.stop):
                return False
            decide_next(this)
            if not trail.propagate():
                return False
        return is_propagated(trail)

    Outcome establish_assumptions() noexcept nogil:
        cdef Trail* trail = &this.trail
        cdef uint32_t decided = trail.lits.size - assumed_size(trail)
        cdef Lit contradicted
        trail.backtrack(ASSUMPTION_LEVEL)
        if (this.context.stop.stopped or is_stopped_after_many(&this.context.stop, decided)
                or not this.assumption_level.release_dropped()):
            return UNDECIDED
        if not this.assumption_level.bare or trail.propagate():
            contradicted = this.assumption_level.assign_pending()
            if contradicted != NONE:
                this.analysis.trace(Span(&contradicted, 1), ROOT_LEVEL)
                this.core.copy_from(this.analysis.roots)
                this.core.push(contradicted)
                return UNSATISFIABLE
            if trail.propagate():
                if this.assumption_level.pending.size or not is_propagated(trail):
                    return UNDECIDED
                check(trail.arena.size + trail.values.size > MAX_AUDITED
                      or trail.watches_are_sound(), "no clause is unit or false unnoticed")
                return SATISFIABLE
        this.analyse_final()
        return UNSATISFIABLE

    Outcome decide_and_learn(int64_t conflict_budget, bint resumes) noexcept nogil:
        cdef Trail* trail = &this.trail
        cdef uint64_t first_conflict = this.conflicts
        cdef int64_t spent
        cdef bint is_consistent
        cdef Outcome outcome
        while True:
            is_consistent = this.propagate()
            if not (is_consistent or this.resolve_conflict()):
                this.analyse_final()
                return UNSATISFIABLE
            spent = this.conflicts - first_conflict
            outcome = SATISFIABLE
            if not is_consistent:  # one conflict can lead straight to the next, for very long
                if should_yield(&this.context.stop):
                    return pause(this)
                if 0 <= conflict_budget < spent - OVERDRAFT:
                    return UNDECIDED
                if this.reduction.is_urgent():
                    outcome = this.inprocess()
            elif not is_propagated(trail):
                return pause(this)
            elif is_steered(this) and this.propagator.is_busy:
                return pause(this)
            elif is_complete(trail):
                return this.record_model()
            elif 0 <= conflict_budget <= spent:
                return UNDECIDED
            elif not resumes and should_yield(&this.context.stop):
                return pause(this)
            elif this.propagator.wants_restart() if is_steered(this) else this.restarts.is_due():
                restart(this)
            elif is_inprocessing_due(this, spent > 0):
                outcome = this.inprocess()
            else:
                decide_next(this)
                resumes = False  # even the shortest turn gets one decision further
            if outcome != SATISFIABLE:
                return outcome

    bint propagate() noexcept nogil:
        cdef uint32_t size
        while this.trail.propagate():
            if this.parity.is_active and is_propagated(&this.trail):
                size = this.trail.lits.size
                if not this.parity.propagate(searched(this)):
                    return False
                if this.trail.lits.size > size:
                    continue
            if not (this.bound.active and is_propagated(&this.trail)):
                return True
            if not this.bound.propagate():
                return False
            if is_propagated(&this.trail) and is_steered(this) and not this.propagator.propagate():
                return False
            if is_propagated(&this.trail):
                return True
        return False

    bint resolve_conflict() noexcept nogil:
        # False if it lies at the assumption level.
        cdef Trail* trail = &this.trail
        cdef Analysis* analysis = &this.analysis
        cdef uint32_t level = ASSUMPTION_LEVEL
        cdef Reason reason
        cdef bint is_shared
        for index in range(trail.conflict.size):
            check(trail.values[trail.conflict.lits[index]] < 0, "a conflict is false")
            level = max(level, level_of(trail, trail.conflict.lits[index]))
        trail.backtrack(level)
        if level == ASSUMPTION_LEVEL:
            return False
        this.conflicts += 1
        this.depths += level - ASSUMPTION_LEVEL
        this.next_suggestion = 0
        if this.conflicts >= this.suggestions_end:
            this.suggestions.clear()
        this.rephasing.note_conflict(this.restarts.stable)
        analysis.learn()
        if this.context.options.seed:
            add_noise(this)
        trail.backtrack(analysis.jump_level)
        trail.order.decay(0.95 if this.restarts.stable else 0.92)
        this.restarts.note_conflict(analysis.glue)
        is_shared = analysis.glue <= LEMMA_GLUE and analysis.learnt.size <= LEMMA_SIZE
        log_learnt(trail, analysis.learnt, is_shared)
        drop_inferences(trail, trail.level)
        if is_shared:
            this.lemmas.push(analysis.learnt.size)
            this.lemmas.push(analysis.glue)
            this.lemmas.extend(analysis.learnt.data, analysis.learnt.size)
        if analysis.learnt.size == 1:
            assign(trail, analysis.learnt[0], ROOT_LEVEL, NONE)
            return True
        reason = trail.attach(analysis.learnt.data, analysis.learnt.size, LEARNT)
        if analysis.learnt.size > 2:
            set_glue(clause_at(trail.arena, reason), analysis.glue)
        assign(trail, analysis.learnt[0], trail.level, reason)
        return True

    void analyse_final() noexcept nogil:
        this.analysis.trace(this.trail.conflict, ROOT_LEVEL)
        this.core.copy_from(this.analysis.roots)
        this.inconsistent = this.core.size == 0

    Outcome inprocess() noexcept nogil:
        if is_steered(this):
            remember_path(this)
        this.trail.backtrack(ASSUMPTION_LEVEL)
        if this.reduction.stage == RESTING and not (
                vivify_if_due(this) and survey_if_due(this) and simplify_if_due(this)):
            this.inconsistent = True
            return UNSATISFIABLE
        this.reduction.run(this.conflicts)
        this.assumption_level.forget_dependents()
        this.trail.rows.forget_explanations()
        return this.establish_assumptions()

    Outcome record_model() noexcept nogil:
        cdef Trail* trail = &this.trail
        cdef Stop* stop = &this.context.stop
        cdef uint32_t end
        check(is_complete(trail) and is_propagated(trail), "a model is complete and propagated")
        while True:
            end = min(trail.lits.size, trail.unchanged_since_model + long_step(stop))
            for index in range(trail.unchanged_since_model, end):
                lit = trail.lits[index]
                if trail.values[lit] > 0 and not model_holds(this, lit):
                    record_in_model(this, lit)
                    if trail.eliminated:
                        this.reconstruction.note_flip(var_of(lit))
            stop.ticks += (end - trail.unchanged_since_model) >> 1
            trail.unchanged_since_model = end
            if end == trail.lits.size:
                return SATISFIABLE if this.reconstruction.extend_model() else pause(this)
            if is_stopped_now(stop):
                return pause(this)

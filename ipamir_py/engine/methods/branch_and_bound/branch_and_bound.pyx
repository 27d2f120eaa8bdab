from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Lit, Weight, negate, positive
from ipamir_py.engine.base.sink cimport add_unit
from ipamir_py.engine.base.stop cimport Stop, long_step
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.residual cimport Residual, residual_of
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNSATISFIABLE
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

cdef enum:
    BOOSTING_CONFLICTS = 100  # for one core


cdef inline void take_groups(Reformulator* state) noexcept nogil:
    state.objective.reuse_cores(1)
    state.totalizers.take_at_most_ones()


cdef cppclass BranchAndBound(Search):
    void __dealloc__() noexcept nogil:
        del this.state

    void begin() noexcept nogil:
        this.is_loaded = False
        this.boosting_ticks = 0
        if this.state != NULL and this.state.objective.is_bloated():
            this.drop_oracle()

    void run() noexcept nogil:
        while keep_going(this.query):
            if not this.is_loaded:
                this.is_loaded = this.load()
            elif this.boosting_ticks > 0:
                this.boost()
            elif not this.has_bound:
                this.begin_bound()
            elif this.terms_imposed < this.state.objective.residual.terms.size:
                this.impose_terms()
            elif not this.solver.bound.active:
                this.query.raise_lower_bound_by(this.offset, &this.state.objective.support)
                this.solver.bound.activate()
            else:
                this.descend()

    double explored() noexcept nogil:
        return this.solver.explored if this.is_loaded else 0

    bint load() noexcept nogil:
        if not this.load_oracle(NULL):
            return False
        this.solver.bound.looks_ahead = this.query.context.options.look_ahead
        this.state.objective.harden()
        take_groups(this.state)
        this.boosting_ticks = this.query.context.options.core_boosting
        if this.boosting_ticks:
            this.state.objective.residual.restratify()
        return True

    void descend() noexcept nogil:
        cdef Reformulation* objective = &this.state.objective
        cdef Cost upper_bound = this.query.upper_bound
        if (upper_bound != INFINITE_COST and objective.residual.hardened.size == 0
                and objective.harden()):
            this.retire_bound()  # hardened literals can reveal more at-most-one groups
            take_groups(this.state)
        elif this.search_below_best() == SATISFIABLE and this.query.upper_bound == upper_bound:
            this.retire_bound()
            is_extended = this.state.totalizers.extend_paid()
            check(is_extended, "only a sum that is too short can hide a cost from the bound")

    bint load_oracle(Vec[uint8_t]* omitted) noexcept nogil:
        if this.state == NULL:
            this.state = create[Reformulator]()
            this.solver = create[Cdcl]()
            this.state.objective.start(this.query, this.solver)
            this.state.totalizers.start(&this.state.objective)
        this.state.objective.wrapper.omitted = omitted
        this.solver.explored = 0
        this.retire_bound()
        return this.state.objective.load()

    void drop_oracle() noexcept nogil:
        del this.state
        this.state = NULL
        this.has_bound = this.is_loaded = False
        this.query.context.statistics.restarts += 1

    void boost() noexcept nogil:
        cdef Reformulation* objective = &this.state.objective
        cdef Stop* stop = &this.query.context.stop
        cdef uint64_t began = stop.ticks
        cdef Core core
        objective.reuse_cores(objective.residual.threshold)
        if is_settled(this.query) or not objective.residual.assume_stratum():
            return
        outcome = objective.wrapper.solve(BOOSTING_CONFLICTS)
        if outcome == UNSATISFIABLE:
            this.query.context.statistics.cores_found += 1
            objective.residual.split(this.solver.core, &core)
            if core.members.size:
                this.state.totalizers.take_core(&core)
            else:
                objective.conclude(core.conditions)
        elif outcome == SATISFIABLE and not this.state.totalizers.extend():
            objective.residual.next_stratum()
        this.boosting_ticks -= stop.ticks - began
        if this.boosting_ticks <= 0:
            objective.residual.retract_all()

    void begin_bound() noexcept nogil:
        cdef Lit guard = positive(this.solver.new_variable())
        this.offset = this.state.objective.lower_bound
        this.solver.assume(guard)
        this.solver.bound.begin(guard)
        this.has_bound = True
        this.terms_imposed = 0

    void impose_terms() noexcept nogil:
        cdef Residual* residual = &this.state.objective.residual
        cdef Stop* stop = &this.query.context.stop
        cdef uint32_t end = min(residual.terms.size, this.terms_imposed + long_step(stop))
        cdef Weight weight, opposite
        for index in range(this.terms_imposed, end):
            lit = residual.terms[index]
            weight = residual.weights[lit]
            opposite = residual_of(residual, negate(lit))
            if weight > opposite:
                this.solver.bound.add_soft(lit, weight - opposite)
                this.solver.prefer(negate(lit))
            if lit < negate(lit):
                this.offset += min(weight, opposite)
        stop.ticks += 4 * (end - this.terms_imposed)
        this.terms_imposed = end

    void retire_bound() noexcept nogil:
        if this.has_bound:
            this.has_bound = this.solver.bound.active = False
            this.solver.retract(this.solver.bound.guard)
            add_unit(this.solver, negate(this.solver.bound.guard))

    Outcome search_below_best() noexcept nogil:
        cdef OracleWrapper* wrapper = &this.state.objective.wrapper
        cdef Cost limit = this.query.upper_bound - 1 - this.offset
        if this.query.upper_bound != INFINITE_COST and this.solver.bound.limit != limit:
            this.solver.bound.limit = limit
            wrapper.follow_best_solution()
        outcome = wrapper.solve(NO_BUDGET)
        if outcome == UNSATISFIABLE and this.solver.propagator == NULL:
            this.state.objective.conclude(this.solver.core)
        elif outcome == UNSATISFIABLE:  # the LP's reasons leave out what the assumptions imply
            wrapper.conclude(this.solver.core)
        return outcome

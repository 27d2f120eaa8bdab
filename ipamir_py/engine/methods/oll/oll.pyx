from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport INFINITE_COST, negate
from ipamir_py.engine.base.stop cimport NEVER, Stop
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.methods.oll.ladders cimport Ladders
from ipamir_py.engine.methods.oll.tables cimport Tables
from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNDECIDED, UNSATISFIABLE
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

cdef extern from *:
    const double REGRET_MEMORY "0.9"  # from one query to the next

cdef enum:
    PATIENCE_FACTOR = 2
    CORES_FIRST = 30  # ticks for each word and variable, and some for the smallest problem
    EASY_CONFLICTS = 100
    # Times the patience. Cores that rest on what others have hardened are lost to the next query.
    HARDENING_DELAY = 10
    PUBLISHING_TICKS = 50  # of search, for each literal that publishing copies


cdef inline bint is_solution_overdue(Oll* search) noexcept nogil:
    """Easy cores can be so many that they long hide a solution, or that there is none."""
    cdef Problem* problem = search.query.problem
    return search.effort > CORES_FIRST * (constraint_words(problem) + problem.variables
                                          + search.query.context.options.slice_ticks // 4)


cdef inline bint is_end_near(Oll* search) noexcept nogil:
    """A few more cores as heavy as the latest would close the gap."""
    cdef Reformulation* objective = &search.state.objective
    objective.residual.split(search.failed, &search.core)
    return search.core.members.size and search.query.upper_bound - objective.lower_bound <= (
        <Cost>objective.residual.least_weight(search.core.members.data, search.core.members.size)
        * search.query.context.options.last_cores)


cdef inline bint have_old_cores_lost(Oll* search) noexcept nogil:
    return search.is_users_query and 2 * search.regret > (
        search.query.context.options.patience + search.fresh_effort)


cdef inline void take_core_whole(Oll* search, bint needed_search) noexcept nogil:
    """The turn may run over: a core that is half minimised stays so, and burdens later ones."""
    cdef Stop* stop = &search.query.context.stop
    cdef uint64_t slice_end = stop.slice_end
    if search.query.has_soft_slice and slice_end != NEVER:
        stop.slice_end += search.effort
    search.take_core(needed_search)
    stop.slice_end = slice_end


cdef cppclass Oll(Search):
    void __dealloc__() noexcept nogil:
        del this.state

    void begin() noexcept nogil:
        if this.is_users_query:
            this.regret = (REGRET_MEMORY * this.regret + <double>(this.wasted + this.effort)
                           - <double>this.fresh_effort)
        this.is_users_query, this.wasted = not this.query.is_own, 0
        this.stage = LOADING
        this.effort = 0
        this.has_poor_cores = False
        this.minimisation.begin(this.query.context)
        if this.state != NULL:
            this.state.is_inherited = True
            if this.state.objective.is_bloated() or have_old_cores_lost(this):
                this.start_afresh()

    void run() noexcept nogil:
        cdef Context* context = this.query.context
        cdef Stop* stop = &context.stop
        cdef uint64_t slice_end = stop.slice_end
        cdef uint64_t began, patience
        while keep_going(this.query):
            patience = context.options.patience + PATIENCE_FACTOR * this.fresh_effort
            if (this.state == NULL or this.has_poor_cores
                    or (this.state.is_inherited and this.effort > patience)):
                if this.state != NULL and not this.has_poor_cores:
                    this.wasted = this.effort
                this.start_afresh()
            if this.stage != LOADING:
                this.lifting.run_if_due(&this.state.objective.wrapper)
            if this.stage == FINDING_ANY_SOLUTION:
                this.find_any_solution()
                continue
            began = stop.ticks
            if this.stage == LOADING:
                this.load()
            else:
                if this.state.is_inherited:
                    stop.slice_end = min(slice_end, began + patience - this.effort + 1)
                this.find_core()
                stop.slice_end = slice_end
            this.effort += stop.ticks - began
            if not this.state.is_inherited:
                this.fresh_effort = this.effort
        if this.publishes and this.stage != LOADING and not is_settled(this.query):
            this.publish_if_due()

    void publish_if_due() noexcept nogil:
        cdef Reformulation* objective = &this.state.objective
        cdef Vec[Lit]* hardened = &objective.residual.hardened
        cdef uint64_t size = objective.residual.terms.size + objective.store.lits.size
        for index in range(this.published_hardened, hardened.size):
            objective.wrapper.share_hardened(negate(hardened[0][index]))
        this.published_hardened = hardened.size
        if (objective.lower_bound > this.query.objective.lower_bound
                and this.effort - this.published_effort > PUBLISHING_TICKS * size
                and not this.query.context.stop.stopped):
            objective.publish()
            this.published_effort = this.effort

    Cost own_bound() noexcept nogil:
        return 0 if this.stage == LOADING else this.state.objective.lower_bound

    void start_afresh() noexcept nogil:
        this.query.context.statistics.oracle_rebuilds += this.state != NULL
        del this.state
        this.state = NULL  # in case the next line throws
        this.state = create[Reformulator]()
        this.state.objective.start(this.query, create_oracle(this.query.context))
        this.state.totalizers.start(&this.state.objective)
        if this.publishes:
            this.state.objective.wrapper.shares_definitions = True
            this.query.definitions.forget()
            this.query.objective.clear()
        this.stage = LOADING
        this.effort = 0
        this.has_poor_cores = False

    void load() noexcept nogil:
        cdef Reformulation* objective = &this.state.objective
        cdef bint is_new = not objective.wrapper.was_ever_loaded
        cdef Tables tables
        cdef Ladders ladders
        if not objective.load():
            return
        this.stage = FINDING_CORES
        this.published_effort = this.published_hardened = 0
        objective.report_bound()
        this.diversification.steer(&objective.wrapper, objective.store.lits)
        this.is_stratified = is_new
        if is_new:
            tables.take_all(&this.state.totalizers)
            ladders.take_all(&this.state.totalizers)
            this.state.totalizers.take_at_most_ones()
            objective.residual.restratify()
        if objective.live_lits == 0 and objective.candidates.size == 0:
            this.state.is_inherited = False

    void find_any_solution() noexcept nogil:
        cdef OracleWrapper* wrapper = &this.state.objective.wrapper
        cdef uint64_t began = this.query.context.stop.ticks
        if this.query.upper_bound == INFINITE_COST:
            wrapper.solve_hard_clauses()
            this.lifting.earn(wrapper, this.query.context.stop.ticks - began)
        if this.query.upper_bound != INFINITE_COST:
            this.stage = FINDING_CORES

    void find_core() noexcept nogil:
        cdef Reformulation* objective = &this.state.objective
        cdef uint64_t conflicts = this.query.context.statistics.conflicts
        cdef bint has_solution = this.query.upper_bound != INFINITE_COST
        cdef uint64_t began = this.query.context.stop.ticks
        if this.effort > HARDENING_DELAY * <uint64_t>this.query.context.options.patience:
            objective.assume_hardened()
        objective.reuse_cores(objective.residual.threshold)
        if is_settled(this.query) or not objective.residual.assume_stratum():
            return
        outcome = objective.wrapper.solve(NO_BUDGET if has_solution else EASY_CONFLICTS)
        this.minimisation.earn(this.query.context.stop.ticks - began)
        if this.query.context.statistics.conflicts > conflicts:
            this.lifting.earn(&objective.wrapper, this.query.context.stop.ticks - began)
        if outcome == SATISFIABLE:
            this.take_model()
        elif outcome == UNSATISFIABLE:
            take_core_whole(this, this.query.context.statistics.conflicts > conflicts)
        if this.query.upper_bound == INFINITE_COST and (
                (outcome == UNDECIDED and this.query.context.statistics.conflicts > conflicts)
                or is_solution_overdue(this)):
            this.stage = FINDING_ANY_SOLUTION

    void take_core(bint needed_search) noexcept nogil:
        cdef Reformulation* objective = &this.state.objective
        if not this.is_stratified:  # not before, so that an edit that touches no core costs little
            this.is_stratified = True
            objective.residual.restratify()
            if objective.residual.threshold > 1:
                return
        this.query.context.statistics.cores_found += 1
        this.failed.copy_from(objective.wrapper.oracle.core)
        if not is_end_near(this):  # a smaller core pays only by making later ones easier
            this.minimisation.minimise(objective, this.failed)
            if needed_search and not this.state.is_inherited:
                this.has_poor_cores = this.minimisation.finds_search_pays(objective,
                                                                          this.failed)
        objective.wrapper.share_core(this.failed)
        objective.residual.split(this.failed, &this.core)
        if this.core.members.size == 0:
            objective.conclude(this.core.conditions)
            return
        step = this.state.totalizers.take_core(&this.core)
        if needed_search:
            this.minimisation.exhaust(&this.state.totalizers, step, &this.core)

    void take_model() noexcept nogil:
        # New outputs wait for a model, so cores that share no weight come first.
        cdef Reformulation* objective = &this.state.objective
        if is_settled(this.query):
            return
        if not this.state.totalizers.extend():
            paid = objective.residual.next_stratum()
            check(paid, "a model that pays no residual weight is optimal")
        if objective.harden() and not this.state.is_inherited:
            this.state.totalizers.take_at_most_ones()

from ipamir_py.engine.base.constraints cimport ClauseView, Row
from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport NONE, Cost, Weight, literal, negate, positive
from ipamir_py.engine.base.stop cimport Stop, is_stopped_after, should_yield
from ipamir_py.engine.methods.nested cimport run_nested
from ipamir_py.engine.problem.lemmas cimport Lemmas, core_end, core_place
from ipamir_py.engine.problem.pool cimport pool_holds, read_best
from ipamir_py.engine.problem.query cimport Certificate, is_settled
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.proof.logger cimport logger_for
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex, index_of
from ipamir_py.engine.wrapper.wrapper cimport internal


cdef void pass_on_bound(void* state, Cost lower_bound, Cost _upper_bound) noexcept nogil:
    cdef HittingSets* sets = <HittingSets*>state
    if lower_bound > sets.outer_query.lower_bound:
        sets.outer_query.raise_certified_bound(
            lower_bound, Certificate(sets.query.sealed_certificate(), False))


cdef inline Seeds seeds_for(Query* query) noexcept nogil:
    """All, if the variables are mostly soft or the clauses mostly pairs, as in packing, covering
    and direct encodings. Other clauses tend to define things, which relaxes to nothing."""
    cdef Problem* problem = query.problem
    if query.context.options.seeding != SEED_AS_SUITS:
        return <Seeds>query.context.options.seeding
    if (2 * problem.soft_count >= problem.variables
            or problem.clauses.words <= 3.5 * problem.clauses.count):
        return SEED_ALL
    return SEED_SOFT


cdef inline bint is_soft(Problem* problem, Lit lit) noexcept nogil:
    return problem.weights[lit] != problem.weights[negate(lit)]


cdef inline void seed_next_clause(HittingSets* sets, Seeds seeds) noexcept nogil:
    cdef Problem* external = sets.outer_query.problem
    cdef ClauseView clause = external.clauses.read(&sets.clause_cursor)
    cdef bint is_seed = seeds != SEED_NOTHING
    for lit in clause:
        is_seed &= seeds == SEED_ALL or is_soft(external, lit)
    if is_seed:
        sets.problem.add_clause(clause.lits, clause.size)
    sets.left_some_out |= not is_seed
    sets.query.context.stop.ticks += 2 + clause.size


cdef inline void seed_next_row(HittingSets* sets, Seeds seeds) noexcept nogil:
    cdef Problem* external = sets.outer_query.problem
    cdef Row row = external.rows.at(sets.row_cursor)
    cdef bint is_seed = seeds != SEED_NOTHING
    sets.row_cursor += 1
    for term in row:
        is_seed &= seeds == SEED_ALL or is_soft(external, term.lit)
    if is_seed:
        sets.problem.rows.add(row)
    sets.left_some_out |= not is_seed
    sets.query.context.stop.ticks += 2 + row.size


cdef inline void withdraw_query(HittingSets* sets) noexcept nogil:
    if sets.is_posed:
        sets.problem.end_query()
    sets.is_posed = sets.is_exact_begun = False


cdef inline bint pose_query(HittingSets* sets) noexcept nogil:
    """False if it was stopped."""
    if sets.is_posed:
        return True
    if not sets.query.pool.check_new_constraints(&sets.query.context.stop):
        return False
    sets.problem.assumptions.copy_from(sets.outer_query.problem.assumptions)
    sets.query.begin()
    sets.is_posed = True
    return True


cdef inline void take_best_solution(HittingSets* sets) noexcept nogil:
    """It is a hitting set too, and the one to beat."""
    cdef Vec[Lit] solution
    if sets.outer_query.upper_bound < sets.query.upper_bound:
        read_best(&sets.outer_query.pool, solution)
        sets.query.offer(solution)


cdef inline void count_reused_cores(HittingSets* sets) noexcept nogil:
    """Those that bind: none of their literals is true already, or can be had for nothing."""
    cdef Weight* weights = sets.problem.weights.data
    sets.has_counted_reuse = True
    for place in sets.core_places:
        core = sets.problem.clauses.at(place)
        for lit in core:
            value = sets.propagator.oracle.implied(internal(&sets.propagator, lit))
            if value > 0 or (value == 0 and weights[lit] <= weights[negate(lit)]):
                break
        else:
            sets.query.context.statistics.cores_reused += 1


cdef inline Cost choice_cost(HittingSets* sets) noexcept nogil:
    cdef Cost total = 0
    for variable in range(sets.choice.size):
        total += sets.problem.weights[literal(variable, sets.choice[variable])]
    return total


cdef inline void choose_cheapest_values(HittingSets* sets) noexcept nogil:
    cdef Weight* weights = sets.problem.weights.data
    for variable in range(sets.choice.size):
        lit = positive(variable)
        value = sets.propagator.oracle.implied(internal(&sets.propagator, lit))
        sets.choice[variable] = value > 0 or (value == 0 and weights[lit] < weights[negate(lit)])
    sets.query.context.stop.ticks += sets.choice.size


cdef inline void run_exact_for_a_turn(HittingSets* sets) noexcept nogil:
    if not sets.is_exact_begun:
        sets.is_exact_begun = True
        sets.exact.begin()
    run_nested(sets.exact, sets.query.context.options.slice_ticks)


cdef cppclass HittingSets:
    void start(Query* outer_query) noexcept nogil:
        this.outer_query = outer_query
        this.query.start(outer_query.context, &this.problem)
        this.query.progress, this.query.progress_state = pass_on_bound, this
        this.problem.logger = logger_for(outer_query.logger.buffer, &outer_query.problem.names)
        this.query.logger = this.problem.logger
        this.query.shares_lemmas = True
        this.exact.start(&this.query)

    void __dealloc__() noexcept nogil:
        del this.exact

    void begin() noexcept nogil:
        withdraw_query(this)
        this.has_counted_reuse = False

    bint load() noexcept nogil:
        cdef Problem* external = this.outer_query.problem
        cdef Lemmas* lemmas = &this.outer_query.lemmas
        cdef Stop* stop = &this.query.context.stop
        cdef Seeds seeds = seeds_for(this.outer_query)
        while this.problem.variables < external.variables:
            this.problem.new_variable()
        this.choice.grow(external.variables)
        while this.clause_cursor < external.clauses.words or this.row_cursor < external.rows.count:
            if should_yield(stop):
                return False
            if this.clause_cursor < external.clauses.words:
                seed_next_clause(this, seeds)
            else:
                seed_next_row(this, seeds)
        for core in lemmas.cores.since(core_place(lemmas, this.core_cursor)):
            this.problem.add_clause(core.lits, core.size)
        this.core_cursor = core_end(lemmas)
        lit = next_reweighted(&this.weight_reader, external)
        while lit != NONE:
            this.problem.set_weight(lit, external.weights[lit])
            if is_stopped_after(stop, 5):
                return False
            lit = next_reweighted(&this.weight_reader, external)
        return True

    void add_core(Vec[Lit]& clause) noexcept nogil:
        cdef Lemmas* lemmas = &this.outer_query.lemmas
        withdraw_query(this)
        this.core_places.push(this.problem.clauses.words)
        this.problem.add_clause(clause.data, clause.size)
        lemmas.add_core(clause)
        this.core_cursor = core_end(lemmas)

    Verdict choose_greedily() noexcept nogil:
        cdef OccurrenceIndex* index = index_of(&this.problem, &this.query.context.stop)
        if this.propagator.oracle == NULL:
            this.propagator.start(&this.query, create[Cdcl]())
        if not (index != NULL and pose_query(this) and this.propagator.load()):
            return PAUSED
        if not this.propagator.oracle.prepare_probing():
            return PAUSED if this.query.context.stop.stopped else NOT_FOUND
        if not this.has_counted_reuse:
            count_reused_cores(this)
        choose_cheapest_values(this)
        this.outer_query.raise_lower_bound(choice_cost(this))
        this.greedy.cover(&this.propagator, index, &this.choice)
        return FOUND if choice_cost(this) < this.outer_query.upper_bound else NOT_FOUND

    Verdict choose_exactly() noexcept nogil:
        cdef Query* query = &this.query
        if not pose_query(this):
            return PAUSED
        take_best_solution(this)
        query.raise_certified_bound(this.outer_query.lower_bound,
                                    Certificate(this.outer_query.sealed_certificate(), False))
        if not is_settled(query):
            run_exact_for_a_turn(this)
        check(not query.infeasible, "a solution is a hitting set")
        if query.upper_bound >= this.outer_query.upper_bound:
            return PAUSED
        for variable in range(this.choice.size):
            this.choice[variable] = pool_holds(&query.pool, query.pool.best, positive(variable))
        return FOUND

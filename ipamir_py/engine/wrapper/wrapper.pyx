from ipamir_py.engine.base.constraints cimport ClauseView, Term, row_of, term_of
from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, SCAN_SHARE, literal, negate, positive
from ipamir_py.engine.base.stop cimport (
    Stop, is_stopped_after, is_stopped_after_many, long_step, should_yield, user_stopped)
from ipamir_py.engine.problem.definitions cimport Definitions, end_of_definition
from ipamir_py.engine.problem.lemmas cimport LEMMA_HEADER, Lemmas, core_end, core_place
from ipamir_py.engine.problem.pool cimport Pool, pool_holds, write_draft
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.proof.consequences cimport log_core
from ipamir_py.engine.proof.logger cimport is_on, logger_for, name_of, set_name
from ipamir_py.engine.sat.oracle cimport AT_REPHASING, NO_BUDGET, SATISFIABLE, UNSATISFIABLE

cdef enum:
    LONGEST_IMPORTED_CORE = 30  # a longer one serves the LP, but would hardly ever propagate


cdef inline void translate(
    OracleWrapper* wrapper, ClauseView clause, Vec[Lit]& lits
) noexcept nogil:
    lits.clear()
    for lit in clause:
        lits.push(internal(wrapper, lit))


cdef inline bint is_omitted(OracleWrapper* wrapper, uint32_t place) noexcept nogil:
    return (wrapper.omitted != NULL and place < wrapper.omitted.size
            and wrapper.omitted[0][place])


cdef inline void prefer_cheaper_value(OracleWrapper* wrapper, Lit lit) noexcept nogil:
    cdef Problem* problem = wrapper.query.problem
    if problem.weights[lit] == problem.weights[negate(lit)]:
        wrapper.oracle.prefer_neither(var_of(internal(wrapper, lit)))
    elif problem.weights[lit] < problem.weights[negate(lit)]:
        wrapper.oracle.prefer(internal(wrapper, lit))
    else:
        wrapper.oracle.prefer(internal(wrapper, negate(lit)))


cdef inline bint load_weights(OracleWrapper* wrapper) noexcept nogil:
    while True:
        lit = next_reweighted(&wrapper.weight_reader, wrapper.query.problem)
        if lit == NONE:
            return True
        prefer_cheaper_value(wrapper, lit)
        if is_stopped_after(&wrapper.query.context.stop, 10):
            return False


cdef inline Lit best_literal(OracleWrapper* wrapper, Var variable) noexcept nogil:
    """Internal, for an external variable."""
    cdef Pool* pool = &wrapper.query.pool
    return literal(wrapper.internal_vars[variable],
                   pool_holds(pool, pool.last_best, positive(variable)))


cdef inline void guide_if_wanted(OracleWrapper* wrapper) noexcept nogil:
    cdef Oracle* oracle = wrapper.oracle
    if (wrapper.query.upper_bound >= wrapper.guiding_cost or wrapper.query.pool.last_best == NONE
            or not (oracle.wants_solution or oracle.guidance != AT_REPHASING)):
        return
    wrapper.guiding_cost, oracle.wants_solution = wrapper.query.upper_bound, False
    for variable in range(wrapper.internal_vars.size):
        oracle.guide(best_literal(wrapper, variable))
    wrapper.query.context.stop.ticks += wrapper.internal_vars.size // 4


cdef inline void link_definition(OracleWrapper* wrapper, Var variable, Var name) noexcept nogil:
    cdef Definitions* definitions = &wrapper.query.definitions
    cdef uint32_t index = definition_of(definitions, positive(name))
    if wrapper.forgotten_definitions != definitions.forgotten:
        wrapper.forgotten_definitions = definitions.forgotten
        wrapper.defined_vars.clear()
    wrapper.defined_vars.grow_with(index + 1, NONE)
    wrapper.defined_vars[index] = variable
    wrapper.external_vars.grow_with(variable + 1, NONE)
    wrapper.external_vars[variable] = name


cdef inline bint translate_if_loaded(
    OracleWrapper* wrapper, const Lit* lits, uint32_t size
) noexcept nogil:
    """Into `lits`."""
    wrapper.lits.clear()
    for index in range(size):
        wrapper.lits.push(internal_if_loaded(wrapper, lits[index]))
        if wrapper.lits.last() == NONE:
            return False
    return True


cdef inline bint list_missing_inputs(
    OracleWrapper* wrapper, Lit head, Vec[Lit]& missing
) noexcept nogil:
    cdef Definitions* definitions = &wrapper.query.definitions
    cdef uint32_t index = definition_of(definitions, head)
    cdef uint32_t place = definitions.starts[index], known = missing.size
    while place < end_of_definition(definitions, index):
        for lit in definitions.clauses.read(&place):
            if var_of(lit) != var_of(head) and internal_if_loaded(wrapper, lit) == NONE:
                missing.push(lit)
    return missing.size > known


cdef inline void copy_definition(OracleWrapper* wrapper, Lit head) noexcept nogil:
    cdef Definitions* definitions = &wrapper.query.definitions
    cdef uint32_t index = definition_of(definitions, head)
    cdef uint32_t place = definitions.starts[index]
    cdef Var variable = wrapper.oracle.new_variable()
    link_definition(wrapper, variable, var_of(head))
    if is_on(&wrapper.logger):
        set_name(&wrapper.logger, positive(variable), definitions.names[index])
    while place < end_of_definition(definitions, index):
        clause = definitions.clauses.read(&place)
        translate_if_loaded(wrapper, clause.lits, clause.size)
        wrapper.oracle.add_clause(wrapper.lits.data, clause.size)
    wrapper.query.context.stop.ticks += 6 + 2 * (place - definitions.starts[index])


cdef cppclass OracleWrapper(ClauseSink):
    void start(Query* query, Oracle* oracle) noexcept nogil:
        this.query = query
        this.oracle = oracle
        query.lemmas.authors += 1
        this.author = query.lemmas.authors
        this.logger = oracle.logger = logger_for(query.logger.buffer, &oracle.names)
        oracle.start(query.context)

    void __dealloc__() noexcept nogil:
        if this.query != NULL and this.query.pool.author == <void*>this:
            this.query.pool.author = NULL
        del this.oracle

    Var new_variable() noexcept nogil:
        cdef Var variable = this.oracle.new_variable()
        if this.shares_definitions:
            link_definition(this, variable, this.query.definitions.define())
        return variable

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.oracle.add_clause(lits, size)
        if this.shares_definitions:
            this.lits.clear()
            for index in range(size):
                this.lits.push(external_or_defined(this, lits[index]))
            definitions = &this.query.definitions
            definitions.clauses.add(this.lits.data, size)
            if is_on(&this.logger) and definitions.names.size < definitions.starts.size:
                definitions.names.push(this.oracle.names.last())

    bint load_definition(Lit lit) noexcept nogil:
        cdef Vec[Lit] missing
        if internal_if_loaded(this, lit) == NONE:
            missing.push(lit)
        while missing.size:
            if internal_if_loaded(this, missing.last()) != NONE:
                missing.pop()
            elif not list_missing_inputs(this, missing.last(), missing):
                copy_definition(this, missing.pop())
                if user_stopped(&this.query.context.stop):
                    return False
        return True

    bint load() noexcept nogil:
        if not (this.load_constraints() and load_weights(this)):
            return False
        if this.loaded_query != this.query.number:
            this.loaded_query = this.query.number
            this.guiding_cost = INFINITE_COST
            this.load_assumptions()
            for lit in this.query.hints:
                this.oracle.set_phase(internal(this, lit))
            if is_stopped_after_many(&this.query.context.stop,
                                     this.assumptions.size + this.query.hints.size):
                return False
        this.was_ever_loaded = True
        return True

    bint load_constraints() noexcept nogil:
        cdef Problem* problem = this.query.problem
        cdef Stop* stop = &this.query.context.stop
        cdef Vec[Lit] translated
        cdef Vec[Term] terms
        cdef Var variable
        while this.internal_vars.size < problem.variables:
            if should_yield(stop):
                return False
            variable = this.oracle.new_variable()
            if is_on(&this.logger):
                set_name(&this.logger, positive(variable),
                         name_of(&this.query.logger, positive(this.internal_vars.size)))
            this.external_vars.grow_with(variable, NONE)
            this.external_vars.push(this.internal_vars.size)
            this.internal_vars.push(variable)
            if this.omitted != NULL:  # it may be in no other clause
                this.oracle.set_aside(variable)
            stop.ticks += 6
            if this.query.pool.author == <void*>this:
                write_draft(&this.query.pool, literal(this.external_vars.last(), False))
        while this.clause_cursor < problem.clauses.words:
            if should_yield(stop):
                return False
            clause = problem.clauses.read(&this.clause_cursor)
            stop.ticks += 1
            if is_omitted(this, problem.clauses.place_of(clause)):
                this.is_relaxed = True
                continue
            translate(this, clause, translated)
            this.oracle.add_clause(translated.data, translated.size)
            stop.ticks += 3 + clause.size
        while this.row_cursor < problem.rows.count:
            if should_yield(stop):
                return False
            row = problem.rows.at(this.row_cursor)
            this.row_cursor += 1
            terms.clear()
            for term in row:
                terms.push(term_of(internal(this, term.lit), term.weight))
            relax_lit = NONE if row.relax_lit == NONE else internal(this, row.relax_lit)
            this.oracle.add_row(row_of(terms, row.bound, relax_lit))
            stop.ticks += 8 + 2 * row.size
        return True

    void load_assumptions() noexcept nogil:
        for lit in this.assumptions:
            this.oracle.retract(lit)
            this.user_assumed[lit] = False
        this.assumptions.clear()
        this.hardened_cursor = 0
        this.user_assumed.grow(2 * this.external_vars.size)
        for assumption in this.query.problem.assumptions:
            lit = internal(this, assumption)
            if not this.user_assumed[lit]:
                this.user_assumed[lit] = BY_USER
                this.assumptions.push(lit)
                this.oracle.assume(lit)

    void assume_for_query(Lit lit) noexcept nogil:
        this.user_assumed.grow(lit + 1)
        this.assumptions.push(lit)
        this.user_assumed[lit] = BY_METHOD
        this.oracle.assume(lit)

    void assume_hardened() noexcept nogil:
        cdef Vec[Lit]* hardened = &this.query.hardened
        while this.hardened_cursor < hardened.size:
            lit = internal_if_loaded(this, hardened[0][this.hardened_cursor])
            this.hardened_cursor += 1
            if lit != NONE and not is_user_assumption(this, lit):
                this.assume_for_query(lit)
                this.query.context.statistics.hardened_shared += 1

    void share_hardened(Lit lit) noexcept nogil:
        if external_or_defined(this, lit) != NONE:
            this.hardened_cursor += this.hardened_cursor == this.query.hardened.size
            this.query.hardened.push(external_or_defined(this, lit))

    Outcome solve(int64_t conflict_budget) noexcept nogil:
        cdef Outcome outcome
        if this.oracle.welcomes_lemmas():
            this.import_lemmas()
        guide_if_wanted(this)
        outcome = this.oracle.solve(conflict_budget)
        this.export_lemmas()
        if outcome == SATISFIABLE and this.is_relaxed:
            this.oracle.flipped.clear()
            this.query.pool.author = NULL
        elif outcome == SATISFIABLE:
            this.offer_model()
        return outcome

    void solve_hard_clauses() noexcept nogil:
        this.oracle.suspend()
        for lit in this.assumptions:
            this.oracle.assume(lit)
        if this.solve(NO_BUDGET) == UNSATISFIABLE:
            this.conclude(this.oracle.core)
        this.oracle.resume()

    void import_lemmas() noexcept nogil:
        cdef Lemmas* lemmas = &this.query.lemmas
        cdef uint32_t place = max(this.lemma_cursor, lemmas.forgotten) - lemmas.forgotten
        cdef Vec[Lit] lits
        while this.implication_cursor < lemmas.implications.size:
            lits.clear()
            for _ in range(2):
                lits.push(internal(this, lemmas.implications[this.implication_cursor]))
                this.implication_cursor += 1
            this.oracle.add_lemma(lits.data, 2, 1)
            if user_stopped(&this.query.context.stop):
                break
        while place < lemmas.words.size:
            lemma = &lemmas.words[place]
            place += LEMMA_HEADER + lemma[0]
            if (lemma[2] != this.author
                    and translate_if_loaded(this, lemma + LEMMA_HEADER, lemma[0])):
                this.oracle.add_lemma(this.lits.data, lemma[0], lemma[1])
        this.lemma_cursor = lemmas.forgotten + place
        for core in lemmas.cores.since(core_place(lemmas, this.core_cursor)):
            if core.size <= LONGEST_IMPORTED_CORE:
                translate(this, core, lits)
                this.oracle.add_lemma(lits.data, lits.size, core.size)
        this.core_cursor = core_end(lemmas)

    void share_core(Vec[Lit]& core) noexcept nogil:
        cdef Lemmas* lemmas = &this.query.lemmas
        cdef uint64_t end = core_end(lemmas)
        cdef Vec[Lit] clause
        log_core(&this.logger, core.data, core.size)
        if not this.query.shares_lemmas:
            return
        for lit in core:
            clause.push(external(this, negate(lit)))
            if clause.last() == NONE:
                return
        lemmas.add_core(clause)
        if this.core_cursor == end:
            this.core_cursor = core_end(lemmas)

    void export_lemmas() noexcept nogil:
        cdef uint32_t* lemma = this.oracle.lemmas.data
        cdef Vec[Lit] lits
        while lemma != this.oracle.lemmas.end():
            lits.clear()
            for index in range(lemma[0]):
                lits.push(external_or_defined(this, lemma[2 + index]))
                if lits.last() == NONE:
                    break
            else:
                if this.query.shares_lemmas:
                    this.query.lemmas.add(lits, lemma[1], this.author)
            lemma += 2 + lemma[0]
        this.oracle.lemmas.clear()

    void offer_model() noexcept nogil:
        cdef Pool* pool = &this.query.pool
        cdef Stop* stop = &this.query.context.stop
        cdef uint32_t flips = this.oracle.flipped.size
        cdef Lit lit
        if pool.author == <void*>this and flips <= max(
                long_step(stop), 2 * this.internal_vars.size // SCAN_SHARE):
            for variable in this.oracle.flipped:
                lit = external(this, literal(variable, this.oracle.model[variable]))
                if lit != NONE:
                    write_draft(pool, lit)
        else:
            pool.author = <void*>this
            for variable in range(this.internal_vars.size):
                write_draft(pool,
                            literal(variable, this.oracle.model[this.internal_vars[variable]]))
            stop.ticks += this.internal_vars.size // 4
        this.oracle.flipped.clear()
        this.query.offer_draft()

    void conclude(Vec[Lit]& core) noexcept nogil:
        if this.query.upper_bound != INFINITE_COST:
            this.query.raise_lower_bound(this.query.upper_bound)
            return
        this.query.infeasible = True
        log_core(&this.logger, core.data, core.size)
        for lit in core:
            check(is_user_assumption(this, lit), "only the user's assumptions make it infeasible")
            this.query.failed.push(external(this, lit))

    void follow_best_solution() noexcept nogil:
        if this.query.pool.last_best == NONE:
            return
        for variable in range(this.internal_vars.size):
            this.oracle.set_phase(best_literal(this, variable))
        this.query.context.stop.ticks += this.internal_vars.size // 2

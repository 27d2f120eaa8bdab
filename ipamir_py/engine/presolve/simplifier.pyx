from ipamir_py.engine.base.constraints cimport ClauseList, Row, Term
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, literal, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.presolve.autarky cimport (
    ELIMINATED, FIXED, RESTING, Autarky, formula_lit, is_active)
from ipamir_py.engine.presolve.cliques cimport CliqueMerging
from ipamir_py.engine.presolve.constraints cimport ConstraintId, clause_of, is_row, row_named
from ipamir_py.engine.presolve.elimination cimport Elimination
from ipamir_py.engine.presolve.equivalences cimport Equivalences
from ipamir_py.engine.presolve.formula cimport OWN, STATED, stated_lit, translated_row
from ipamir_py.engine.presolve.occurrences cimport (
    Clause, ClauseRef, Departure, can_go_on, clause_at, literals_of)
from ipamir_py.engine.presolve.restrictions cimport rely_on, rely_on_question
from ipamir_py.engine.problem.problem cimport VARIABLE_WORDS, Problem
from ipamir_py.engine.proof.logger cimport is_on

cdef enum:
    MOST_COPIES = 16  # of the whole, by propagation


# ---- Loading ----

cdef inline void load_clause(
    Simplifier* simplifier, ConstraintId id, Vec[uint8_t]& marks
) noexcept nogil:
    cdef Autarky* autarky = simplifier.formula.autarky
    cdef Vec[Lit]* lits = &simplifier.lits
    cdef bint is_tautology = False
    clause = clause_of(&autarky.constraints, id)
    lits.clear()
    for stated in clause:
        if is_active(autarky, var_of(stated)) and not marks[formula_lit(autarky, stated)]:
            lits.push(formula_lit(autarky, stated))
            marks[lits.last()] = True
            is_tautology |= marks[negate(lits.last())]
    for lit in lits[0]:
        marks[lit] = False
    if not is_tautology:
        simplifier.clauses.add(lits.data, lits.size, id if lits.size == clause.size else NONE)


cdef inline void load_row(Simplifier* simplifier, ConstraintId id) noexcept nogil:
    cdef Row row = row_named(&simplifier.formula.autarky.constraints, id)
    cdef Vec[Term] terms
    simplifier.rows.add(translated_row(simplifier.formula, row, OWN, terms), id)


cdef inline bint load(Simplifier* simplifier) noexcept nogil:
    """False if it was stopped."""
    cdef Formula* formula = simplifier.formula
    cdef Vec[uint8_t] marks
    simplifier.clauses.start(formula.context, formula.problem.logger, formula.origins.size)
    simplifier.rows.start(&simplifier.clauses)
    marks.grow(2 * <size_t>formula.origins.size)
    for variable in formula.origins:
        simplifier.is_present.push(is_active(formula.autarky, variable))
        simplifier.present_count += simplifier.is_present.last()
    formula.autarky.new_constraints.sort()
    for id in formula.autarky.new_constraints:
        if user_stopped(&formula.context.stop):
            return False
        if is_row(&formula.autarky.constraints, id):
            load_row(simplifier, id)
        else:
            load_clause(simplifier, id, marks)
    return True


cdef inline void fix_hardened(Simplifier* simplifier) noexcept nogil:
    cdef uint32_t kept = 0
    for lit in simplifier.hardened:
        if simplifier.is_present[var_of(lit)] and simplifier.clauses.values[lit] == 0:
            simplifier.clauses.add(&lit, 1, NONE)
            simplifier.hardened[kept] = lit
            kept += 1
    simplifier.hardened.truncate(kept)


cdef inline void protect_variables(Simplifier* simplifier) noexcept nogil:
    """From rules that see only the clauses: against weights, assumptions and rows."""
    cdef Formula* formula = simplifier.formula
    cdef Problem* problem = formula.problem
    cdef Occurrences* clauses = &simplifier.clauses
    cdef bint is_in_row
    for variable in range(problem.variables):
        lit = positive(variable)
        is_in_row = simplifier.rows.uses[variable] > 0
        clauses.is_frozen[variable] = (
            is_in_row or problem.weights[lit] > 0 or problem.weights[negate(lit)] > 0
            or formula.autarky.standings[formula.origins[variable]].was_restored)
        for sign in range(2):
            clauses.may_be_pure[lit ^ sign] = (
                not is_in_row and problem.weights[lit ^ sign] <= problem.weights[lit ^ sign ^ 1])
    for lit in problem.assumptions:
        clauses.is_frozen[var_of(lit)] = True
        clauses.may_be_pure[negate(lit)] = False
    formula.context.stop.ticks += 2 * problem.variables


cdef inline void release_unused_variables(Simplifier* simplifier) noexcept nogil:
    cdef Occurrences* clauses = &simplifier.clauses
    cdef Vec[uint8_t] is_left
    is_left.copy_from(simplifier.is_present)
    for departure in clauses.departures:
        is_left[var_of(departure.lit)] = False
    for variable in range(is_left.size):
        lit = literal(variable, not clauses.may_be_pure[negate(positive(variable))])
        if (is_left[variable] and clauses.values[lit] == 0 and clauses.may_be_pure[lit]
                and clauses.counts[lit] + clauses.counts[negate(lit)] == 0):
            clauses.depart(lit, True)


cdef inline void merge_cliques(Simplifier* simplifier, uint64_t ticks) noexcept nogil:
    """Only if that saves much, since some methods do better on binary clauses than on rows."""
    cdef Context* context = simplifier.formula.context
    cdef CliqueMerging merging
    cdef uint64_t least = simplifier.size() // NOTABLE_PART if context.options.garbage_slack else 1
    cdef uint64_t saved = merging.run(&simplifier.rows, least, ticks)
    simplifier.unique_saving += saved
    simplifier.clique_count = merging.cliques.count if saved else 0


# ---- Committing ----

cdef inline ConstraintId identity_of(Simplifier* simplifier, ClauseRef ref) noexcept nogil:
    cdef Clause* clause = clause_at(&simplifier.clauses, ref)
    if clause.source != NONE:
        return clause.source
    simplifier.lits.clear()
    for index in range(clause.size):
        simplifier.lits.push(stated_lit(simplifier.formula, literals_of(clause)[index]))
    return simplifier.formula.autarky.constraints.derive_clause(simplifier.lits.data, clause.size)


cdef inline void record_elimination(Simplifier* simplifier, Departure departure) noexcept nogil:
    cdef ClauseList needing_witness
    for index in range(departure.first, departure.end):
        clause = clause_at(&simplifier.clauses, simplifier.clauses.departed_clauses[index])
        simplifier.lits.clear()
        for position in range(clause.size):
            lit = literals_of(clause)[position]
            if lit == negate(departure.lit):
                break
            if lit != departure.lit:
                simplifier.lits.push(stated_lit(simplifier.formula, lit))
        else:
            needing_witness.add(simplifier.lits.data, simplifier.lits.size)
    simplifier.formula.solution.eliminate(stated_lit(simplifier.formula, departure.lit),
                                          needing_witness)


cdef inline void commit_departure(Simplifier* simplifier, Departure departure) noexcept nogil:
    cdef Autarky* autarky = simplifier.formula.autarky
    cdef Lit lit = stated_lit(simplifier.formula, departure.lit)
    autarky.set_aside(lit, RESTING if departure.is_pure else ELIMINATED)
    for index in range(departure.first, departure.end):
        autarky.park(identity_of(simplifier, simplifier.clauses.departed_clauses[index]),
                     var_of(lit))
    if not departure.is_pure:
        simplifier.formula.context.statistics.variables_eliminated += 1
        record_elimination(simplifier, departure)


cdef inline void commit_row(Simplifier* simplifier, uint32_t number) noexcept nogil:
    cdef Formula* formula = simplifier.formula
    cdef Row row = simplifier.rows.rows.at(number)
    cdef ConstraintId id = simplifier.rows.sources[number]
    cdef Vec[Term] terms
    if id == NONE:
        id = formula.autarky.constraints.derive_row(translated_row(formula, row, STATED, terms))
    formula.autarky.keep_active(id)


cdef inline void commit_restrictions(Simplifier* simplifier) noexcept nogil:
    cdef Formula* formula = simplifier.formula
    for lit in simplifier.dominance.falsified:
        rely_on(&formula.restrictions, stated_lit(formula, lit))
    if simplifier.dominance.steps:
        formula.pool.values.swap(simplifier.dominance.solutions)
    if simplifier.hardened.size:
        rely_on_question(&formula.restrictions, formula.stated)
    formula.context.statistics.restrictions += (simplifier.dominance.steps
                                                + simplifier.hardened.size)


cdef cppclass Simplifier:
    bint run(Formula* formula, uint64_t ticks, bint is_bold) noexcept nogil:
        cdef Stop* stop = &formula.context.stop
        cdef Elimination elimination
        cdef Equivalences equivalences
        cdef uint64_t before, deadline = stop.ticks + ticks
        cdef bint may_restrict = is_bold and not is_on(&formula.problem.logger)
        this.formula = formula
        if not load(this):
            return False
        this.clauses.copying_budget = MOST_COPIES * (this.clauses.words + this.rows.words)
        fix_hardened(this)
        # Resolvents would blur the shape that case splits, cost tables and compilation rely on.
        elimination.start(&this.clauses, False)
        equivalences.start(&this.clauses)
        if may_restrict:
            this.dominance.start(&this.rows, formula.pool)
        while can_go_on(&this.clauses) and not user_stopped(stop) and stop.ticks < deadline:
            before = this.size()
            this.rows.follow_facts()
            protect_variables(this)
            if may_restrict:
                this.dominance.run(stop.ticks // 2 + deadline // 2)
            this.merged_count += equivalences.run(stop.ticks // 2 + deadline // 2)
            this.rows.follow_facts()
            this.rows.remove_dominated(stop.ticks // 2 + deadline // 2)
            protect_variables(this)
            elimination.run(deadline)
            if this.size() >= before - before // 16:
                break
            deadline += <uint64_t>(<double>ticks * (before - this.size()) / before)
        this.rows.follow_facts()
        this.unique_saving = VARIABLE_WORDS * (<uint64_t>this.dominance.steps + this.hardened.size)
        if is_bold and can_go_on(&this.clauses):
            merge_cliques(this, ticks)
        protect_variables(this)
        release_unused_variables(this)
        return this.clauses.copying_budget >= 0

    uint64_t size() noexcept nogil:
        cdef uint64_t variables = (this.present_count - this.clauses.facts.size
                                   - this.clauses.departures.size)
        if this.clauses.inconsistent:
            return 0
        return this.clauses.words + this.rows.words + VARIABLE_WORDS * variables

    void commit() noexcept nogil:
        cdef Formula* formula = this.formula
        cdef Autarky* autarky = formula.autarky
        cdef Vec[ClauseRef] refs
        autarky.new_constraints.clear()
        autarky.active_size = VARIABLE_WORDS * <uint64_t>this.present_count
        commit_restrictions(this)
        if this.clauses.inconsistent:
            autarky.keep_active(autarky.constraints.derive_clause(NULL, 0))
            return
        for fact in this.clauses.facts:
            autarky.set_aside(stated_lit(formula, fact), FIXED)
        for departure in this.clauses.departures:
            commit_departure(this, departure)
        this.clauses.list_clauses(refs)
        for ref in refs:
            autarky.keep_active(identity_of(this, ref))
        for number in range(this.rows.rows.count):
            if not this.rows.is_removed[number]:
                commit_row(this, number)
        formula.context.statistics.variables_fixed += this.clauses.facts.size
        formula.context.statistics.variables_merged += this.merged_count
        formula.context.statistics.cliques_merged += this.clique_count

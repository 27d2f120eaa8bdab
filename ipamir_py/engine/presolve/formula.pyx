from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport negate, positive
from ipamir_py.engine.base.stop cimport NEVER, is_stopped_after
from ipamir_py.engine.presolve.autarky cimport ELIMINATED, SOLVED, is_active
from ipamir_py.engine.presolve.constraints cimport clause_of, is_row, row_named, words_in
from ipamir_py.engine.presolve.restrictions cimport (
    is_restricted, lift, note_clause, note_query, note_row)
from ipamir_py.engine.problem.pool cimport pool_holds
from ipamir_py.engine.problem.problem cimport inherit_names
from ipamir_py.engine.problem.reconstruction cimport reconstructed, set_value


# ---- Keeping it in step ----

cdef inline void follow_weights(Formula* formula) noexcept nogil:
    cdef Problem* stated = formula.stated
    formula.autarky.add_variables()
    formula.autarky.follow_weights()
    for index in range(stated.first_new_change, stated.changes.size):
        formula.reweighted.push(stated.changes[index].lit)
    stated.accept_changes()


cdef inline void note_unlisted(Formula* formula, Var variable) noexcept nogil:
    formula.is_solution_stale |= formula.unlisted.size > formula.problem.variables // 2
    if not formula.is_solution_stale:
        formula.unlisted.push(variable)


cdef inline void copy_weight(Formula* formula, Lit lit) noexcept nogil:
    formula.simplified.set_weight(formula_lit(formula.autarky, lit), formula.stated.weights[lit])


cdef inline void copy_variables(Formula* formula) noexcept nogil:
    """In their stated order, like the weights and constraints: it often carries meaning."""
    cdef Autarky* autarky = formula.autarky
    cdef Var first = formula.origins.size
    autarky.new_variables.sort()
    for variable in autarky.new_variables:
        if is_active(autarky, variable) and autarky.standings[variable].link == NONE:
            autarky.standings[variable].link = formula.simplified.new_variable()
            formula.origins.push(variable)
            formula.pool.add_variable(autarky.standings[variable].value)
    autarky.new_variables.clear()
    autarky.propagated = 0
    inherit_names(&formula.simplified, formula.stated, formula.origins)
    for lit in formula.reweighted:
        if is_active(autarky, var_of(lit)):
            copy_weight(formula, lit)
    formula.reweighted.clear()
    for number in range(first, formula.origins.size):
        copy_weight(formula, positive(formula.origins[number]))
        copy_weight(formula, negate(positive(formula.origins[number])))


cdef inline void note_constraint(Formula* formula, ConstraintId id) noexcept nogil:
    if is_row(&formula.autarky.constraints, id):
        note_row(&formula.restrictions, row_named(&formula.autarky.constraints, id))
    else:
        note_clause(&formula.restrictions, clause_of(&formula.autarky.constraints, id))


cdef inline bint copy_constraints(Formula* formula, Stop* stop) noexcept nogil:
    cdef Vec[ConstraintId]* ids = &formula.autarky.new_constraints
    if formula.copied == 0:
        ids.sort()
    while formula.copied < ids.size:
        id = ids[0][formula.copied]
        formula.copied += 1
        formula.copy_constraint(id, &formula.simplified)
        if is_restricted(&formula.restrictions):
            note_constraint(formula, id)
        if stop != NULL and is_stopped_after(stop, words_in(&formula.autarky.constraints, id)):
            return False
    if formula.sources.size:
        formula.sources.extend(ids.data, ids.size)
    else:
        formula.sources.swap(ids[0])
    ids.clear()
    formula.copied = 0
    return True


cdef inline void copy_assumptions(Formula* formula) noexcept nogil:
    formula.simplified.assumptions.clear()
    for lit in formula.stated.assumptions:
        if is_active(formula.autarky, var_of(lit)):
            formula.simplified.assumptions.push(formula_lit(formula.autarky, lit))


cdef inline bint update_simplified(Formula* formula, Stop* stop) noexcept nogil:
    if is_restricted(&formula.restrictions):
        note_query(&formula.restrictions, formula.stated)
    follow_weights(formula)
    for lit in formula.stated.assumptions:
        formula.autarky.assume(lit)
    if not formula.autarky.propagate(stop, NEVER):
        return False
    copy_variables(formula)
    copy_assumptions(formula)
    return copy_constraints(formula, stop)


# ---- Reviews ----

cdef inline void drop_autarky(Formula* formula) noexcept nogil:
    del formula.autarky
    formula.autarky = NULL
    formula.solution.clear()
    formula.solved_bounds.bounds.clear()
    formula.solved_bounds.certificate = 0


cdef inline void begin_afresh(Formula* formula) noexcept nogil:
    """With every stated variable resting, and no constraint placed."""
    drop_autarky(formula)
    lift(&formula.restrictions)
    formula.autarky = create[Autarky]()
    formula.autarky.start(formula.stated, &formula.solution, &formula.context.statistics)


cdef inline bint find_active_part(Formula* formula, Stop* stop, uint64_t largest) noexcept nogil:
    formula.is_solution_stale = True
    for lit in formula.stated.assumptions:
        formula.autarky.assume(lit)
    for id in formula.sources:
        formula.autarky.place(id)
    return formula.autarky.propagate(stop, largest)


cdef inline void link_origins(Formula* formula) noexcept nogil:
    for number in range(formula.origins.size):
        formula.autarky.standings[formula.origins[number]].link = number


cdef inline void record_value(Formula* formula, Var variable) noexcept nogil:
    set_value(&formula.solution, var_of(stated_lit(formula, positive(variable))),
              pool_holds(formula.pool, formula.pool.best, positive(variable)))


cdef cppclass Formula:
    void start(Context* context, Problem* stated, Pool* pool) noexcept nogil:
        this.context, this.pool = context, pool
        this.stated = this.problem = stated

    void __dealloc__() noexcept nogil:
        del this.autarky

    bint update(Stop* stop) noexcept nogil:
        cdef Problem* problem = this.problem
        if not (is_whole(this) or update_simplified(this, stop)):
            return False
        for index in range(problem.first_new_change, problem.changes.size):
            note_unlisted(this, var_of(problem.changes[index].lit))
        return True

    void refill() noexcept nogil:
        this.update(NULL)
        this.restrictions.are_broken = False  # they allow for all that it held

    void end_query() noexcept nogil:
        this.restrictions.were_reweighted &= this.restrictions.are_broken
        if not is_whole(this):
            for lit in this.stated.assumptions:
                this.autarky.standings[var_of(lit)].is_assumed = False
        this.stated.assumptions.clear()
        this.simplified.assumptions.clear()

    void copy_constraint(ConstraintId id, Problem* target) noexcept nogil:
        cdef Autarky* autarky = this.autarky
        cdef Vec[Term] terms
        if is_row(&autarky.constraints, id):
            row = row_named(&autarky.constraints, id)
            target.rows.add(translated_row(this, row, OWN, terms))
            return
        clause = clause_of(&autarky.constraints, id)
        this.lits.clear()
        for lit in clause:
            if is_active(autarky, var_of(lit)):  # or else it is false for good
                this.lits.push(formula_lit(autarky, lit))
        if clause.size == this.lits.size == 1 and this.stated.is_released(clause.lits[0]):
            target.release(this.lits[0])
            note_unlisted(this, var_of(this.lits[0]))
        else:
            target.add_clause(this.lits.data, this.lits.size)

    bint review(uint64_t largest_size) noexcept nogil:
        if not is_whole(this):
            for variable in this.origins:
                this.autarky.let_rest(variable)
            this.autarky.active_size = 0
            return find_active_part(this, NULL, NEVER)
        begin_afresh(this)
        if not find_active_part(this, &this.context.stop, largest_size):
            return False
        for variable in range(this.stated.variables):
            this.origins.push(variable)
        link_origins(this)
        return True

    void keep() noexcept nogil:
        cdef Autarky* autarky = this.autarky
        if is_whole(this):
            drop_autarky(this)
            this.origins.release()
            return
        for variable in this.origins:
            autarky.activate(variable)
        autarky.propagate(NULL, NEVER)
        link_origins(this)
        autarky.new_variables.clear()
        autarky.new_constraints.clear()
        autarky.propagated = 0

    void rebuild(Renumbering* renumbering) noexcept nogil:
        cdef Autarky* autarky = this.autarky
        cdef Vec[Var] origins, dropped
        origins.swap(this.origins)
        for number in range(origins.size):
            variable = origins[number]
            if variable != NONE and is_active(autarky, variable):
                autarky.standings[variable].link = this.origins.size
                this.origins.push(variable)
                continue
            dropped.push(number)
            if variable != NONE and autarky.standings[variable].fate != SOLVED:
                autarky.standings[variable].link = NONE
        renumbering.start(origins.size, dropped)
        this.sources.clear()
        this.simplified.names.clear()
        this.simplified.restart_from(this.problem, renumbering)
        this.problem = &this.simplified
        this.stated.accept_changes()
        this.context.statistics.rebuilds += 1

    void follow_renumbering(Renumbering* of_stated, Renumbering* own) noexcept nogil:
        this.is_solution_stale = True
        if is_whole(this):
            own.numbers.copy_from(of_stated.numbers)
            own.kept = of_stated.kept
            return
        for number in range(this.origins.size):
            variable = of_stated.numbers[this.origins[number]]
            this.origins[number] = variable
        begin_afresh(this)
        this.sources.clear()
        find_active_part(this, NULL, NEVER)
        this.rebuild(own)

    bint holds(Lit stated) noexcept nogil:
        cdef Var variable = var_of(stated)
        if is_whole(this):
            return pool_holds(this.pool, this.pool.best, stated)
        if variable >= this.autarky.standings.size:
            return is_negative(stated)
        if is_active(this.autarky, variable):
            return pool_holds(this.pool, this.pool.best, formula_lit(this.autarky, stated))
        if this.autarky.standings[variable].fate == ELIMINATED:
            this.record_solution()
        return reconstructed(&this.solution, stated)

    void record_solution() noexcept nogil:
        if this.pool.best_changes(this.flipped) and not this.is_solution_stale:
            this.flipped.extend(this.unlisted.data, this.unlisted.size)
            for variable in this.flipped:
                record_value(this, variable)
        else:
            for variable in range(this.pool.values.size):
                record_value(this, variable)
        this.unlisted.clear()
        this.is_solution_stale = False

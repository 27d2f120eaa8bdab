from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context, has_failed
from ipamir_py.engine.base.literals cimport NONE, Lit, literal, positive, var_of
from ipamir_py.engine.base.stop cimport NEVER, is_stopped_after, user_stopped
from ipamir_py.engine.presolve.autarky cimport SOLVED, Autarky, Standing, formula_lit, is_active
from ipamir_py.engine.presolve.constraints cimport clause_of, is_row, row_named, words_in
from ipamir_py.engine.presolve.solved_bounds cimport add_solved_bound
from ipamir_py.engine.problem.pool cimport pool_holds
from ipamir_py.engine.problem.problem cimport VARIABLE_WORDS
from ipamir_py.engine.problem.query cimport is_settled
from ipamir_py.engine.proof.logger cimport is_on

cdef enum:
    BATCH_WORDS = 1000


cdef inline Var root_of(Components* state, Var variable) noexcept nogil:
    while state.parents[variable] != variable:
        state.parents[variable] = state.parents[state.parents[variable]]
        variable = state.parents[variable]
    return variable


cdef inline Var join(Components* state, Var root, Lit stated) noexcept nogil:
    """The root of both; the first may be NONE."""
    if not is_active(state.formula.autarky, var_of(stated)):
        return root
    other = root_of(state, var_of(formula_lit(state.formula.autarky, stated)))
    if root != NONE:
        state.parents[max(root, other)] = min(root, other)
    return min(root, other)


cdef inline Var join_variables(Components* state, ConstraintId id) noexcept nogil:
    """Returns one of them, or NONE for an empty clause."""
    cdef Autarky* autarky = state.formula.autarky
    cdef Var root = NONE
    if not is_row(&autarky.constraints, id):
        for lit in clause_of(&autarky.constraints, id):
            root = join(state, root, lit)
        return root
    row = row_named(&autarky.constraints, id)
    for term in row:
        root = join(state, root, term.lit)
    return root if row.relax_lit == NONE else join(state, root, row.relax_lit)


cdef inline void list_members(Components* state) noexcept nogil:
    """`next_constraint` comes with a variable of each."""
    cdef Formula* formula = state.formula
    cdef Component* component
    state.components.grow_with(formula.origins.size, Component(0, NONE, NONE, False))
    state.next_variable.grow(formula.origins.size)
    for variable in reversed(range(formula.origins.size)):
        if is_active(formula.autarky, formula.origins[variable]):
            component = &state.components[root_of(state, variable)]
            state.next_variable[variable] = component.first_variable
            component.first_variable = variable
            component.size += VARIABLE_WORDS
    for index in reversed(range(state.constraints.size)):
        component = &state.components[root_of(state, state.next_constraint[index])]
        state.next_constraint[index] = component.first_constraint
        component.first_constraint = index
        component.size += words_in(&formula.autarky.constraints, state.constraints[index])
    for lit in formula.problem.assumptions:
        state.components[root_of(state, var_of(lit))].is_assumed = True


cdef inline bint is_separable(Components* state, Var root) noexcept nogil:
    return (state.components[root].size and root != state.largest
            and not state.components[root].is_assumed)


cdef inline void extract(Components* state, Component* component, Part* part) noexcept nogil:
    """Meanwhile its variables are linked to the part's."""
    cdef Formula* formula = state.formula
    cdef Var variable = component.first_variable
    cdef uint32_t index = component.first_constraint
    while variable != NONE:
        lit = positive(formula.origins[variable])
        formula.autarky.standings[var_of(lit)].link = part.problem.new_variable()
        part.origins.push(variable)
        for sign in range(2):
            part.problem.set_weight(formula_lit(formula.autarky, lit ^ sign),
                                    formula.stated.weights[lit ^ sign])
        variable = state.next_variable[variable]
    while index != NONE:
        formula.copy_constraint(state.constraints[index], &part.problem)
        index = state.next_constraint[index]


cdef inline void set_aside(
    Components* state, Component* component, Part* part
) noexcept nogil:
    cdef Formula* formula = state.formula
    cdef Autarky* autarky = formula.autarky
    cdef Var variable = component.first_variable, first = formula.origins[variable]
    cdef uint32_t index = component.first_constraint
    while variable != NONE:
        stated = formula.origins[variable]
        is_true = pool_holds(&part.query.pool, part.query.pool.best,
                             formula_lit(autarky, positive(stated)))
        autarky.set_aside(literal(stated, is_true), SOLVED)
        variable = state.next_variable[variable]
        autarky.standings[stated].link = first if variable == NONE else formula.origins[variable]
    while index != NONE:
        autarky.park(state.constraints[index], first)
        autarky.active_size -= words_in(&autarky.constraints, state.constraints[index])
        state.constraints[index] = NONE
        index = state.next_constraint[index]
    formula.context.statistics.components_solved += 1


cdef inline bint optimise(Formula* formula, Part* part, uint64_t ticks) noexcept nogil:
    """False if it found no optimum."""
    cdef Context* context = formula.context
    part.start(context, formula.problem)
    part.pose()
    part.search_for(ticks)
    return is_settled(&part.query) and not (part.query.infeasible or has_failed(context))


cdef inline void log_batch(Components* state, Vec[Var]& roots) noexcept nogil:
    """They share one bound, so their variables join in one cycle, and return together."""
    cdef Formula* formula = state.formula
    cdef Standing* standings = formula.autarky.standings.data
    cdef Var first = formula.origins[state.components[roots[0]].first_variable], other
    for root in roots:
        other = formula.origins[state.components[root].first_variable]
        standings[first].link, standings[other].link = standings[other].link, standings[first].link
    add_solved_bound(&formula.solved_bounds, &formula.problem.logger, first,
                     state.batch.bound_constraint())


cdef inline bint solve_batch(Components* state, Vec[Var]& roots, uint64_t ticks) noexcept nogil:
    cdef Formula* formula = state.formula
    del state.batch
    state.batch = NULL  # in case the next line throws
    state.batch = create[Part]()
    for root in roots:
        extract(state, &state.components[root], state.batch)
    if not optimise(formula, state.batch, ticks):
        for variable in state.batch.origins:
            formula.autarky.standings[formula.origins[variable]].link = variable
        return False
    for root in roots:
        set_aside(state, &state.components[root], state.batch)
    if is_on(&formula.problem.logger):
        log_batch(state, roots)
    return True


cdef inline void solve_in_batches(Components* state, uint64_t least, uint64_t below) noexcept nogil:
    """Those in this range of sizes."""
    cdef Context* context = state.formula.context
    cdef uint64_t size, began
    cdef Var root = 0
    cdef Vec[Var] roots
    while root < state.components.size and state.wasted <= state.budget and not (
            has_failed(context) or user_stopped(&context.stop)):
        roots.clear()
        size, began = 0, context.stop.ticks
        while root < state.components.size and size < BATCH_WORDS:
            if is_separable(state, root) and least <= state.components[root].size < below:
                roots.push(root)
                size += state.components[root].size
            root += 1
        ticks = <uint64_t>(0.5 * context.options.slice_ticks * max(1.0, <double>size / BATCH_WORDS)
                           + <double>state.budget * size / state.whole_size)
        ticks = min(ticks, context.options.slice_ticks + 2 * state.budget)  # a failure wastes all
        if size and not solve_batch(state, roots, ticks):
            state.wasted += context.stop.ticks - began


cdef inline void drop_solved_constraints(Components* state) noexcept nogil:
    state.formula.autarky.new_constraints.clear()
    for id in state.constraints:
        if id != NONE:
            state.formula.autarky.new_constraints.push(id)


cdef cppclass Components:
    void __dealloc__() noexcept nogil:
        del this.batch

    uint64_t find(Formula* formula, Vec[ConstraintId]& constraints, Stop* stop) noexcept nogil:
        cdef uint64_t separable = 0
        this.formula, this.largest = formula, 0
        this.constraints.copy_from(constraints)
        this.constraints.sort()
        for variable in range(formula.origins.size):
            this.parents.push(variable)
        for id in this.constraints:
            this.next_constraint.push(join_variables(this, id))
            if this.next_constraint.last() == NONE:  # an empty clause, which no part would have
                return 0
            if stop != NULL and is_stopped_after(
                    stop, 4 * <uint64_t>words_in(&formula.autarky.constraints, id)):
                return 0
        list_members(this)
        for root in range(this.components.size):
            if this.components[root].size > this.components[this.largest].size:
                this.largest = root
        for root in range(this.components.size):
            separable += this.components[root].size * is_separable(this, root)
        formula.context.stop.ticks += this.parents.size + this.constraints.size * 4
        return separable

    void solve(uint64_t budget) noexcept nogil:
        this.budget, this.wasted, this.whole_size = budget, 0, this.formula.autarky.active_size
        solve_in_batches(this, 0, BATCH_WORDS)
        solve_in_batches(this, BATCH_WORDS, NEVER)
        drop_solved_constraints(this)

    uint32_t group(Vec[uint32_t]& parts) noexcept nogil:
        cdef uint32_t count = 0, small = NONE
        cdef uint64_t small_size = BATCH_WORDS
        for variable in range(this.components.size):
            size = this.components[variable].size
            if size == 0:  # its root is an earlier variable
                earlier = parts[root_of(this, variable)]
                parts.push(earlier)
            elif size >= BATCH_WORDS or variable == this.largest:
                parts.push(count)
                count += 1
            else:
                if small_size >= BATCH_WORDS:
                    small, small_size = count, 0
                    count += 1
                parts.push(small)
                small_size += size
        return count

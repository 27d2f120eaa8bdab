from ipamir_py.engine.base.containers cimport Vec, check, create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost, Lit, negate
from ipamir_py.engine.cores.completion cimport begin_completion, load_completion, pin, unpin
from ipamir_py.engine.cores.workspace cimport Workspace, inner, outer
from ipamir_py.engine.linear.tree cimport CANDIDATE, EXHAUSTED
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNSATISFIABLE

cdef enum:
    MOST_UNKNOWNS = 1500  # the tableau is their square
    MOST_REFUSALS = 30
    SPARE_LEMMA_WORDS = 2000
    EXPLANATION_CONFLICTS = 100


cdef inline bint works_alone(Simplex* search) noexcept nogil:
    return search.query.context.options.equals("algorithm", "simplex")


cdef inline void give_up(Simplex* search) noexcept nogil:
    del search.state
    search.state = NULL
    search.gave_up = True
    search.rest = 2 * search.rest + 1
    search.resting_until = search.query.number + search.rest
    search.rested_clauses = search.query.problem.clauses.size


cdef inline void write_program(Simplex* search) noexcept nogil:
    cdef Outline* outline = &search.state.outline
    cdef Program* program = &search.state.program
    if not outline.update():
        return
    if (not outline.is_too_large and search.refusals <= MOST_REFUSALS
            and (works_alone(search) or outline.is_mostly_linear())):
        is_consistent = outline.write(program)
        if program.costs.size - program.trail.size <= MOST_UNKNOWNS:
            search.state.tree.start(program, is_consistent)
            search.task = SEARCH_TREE
            return
    give_up(search)


cdef inline bint is_bound_weak(Simplex* search) noexcept nogil:
    """At the root, against what other methods have proved."""
    cdef Cost base = search.state.tree.first_paid
    return 3 * (search.state.tree.lower_bound - base) < 2 * (search.query.lower_bound - base)


cdef inline void search_tree(Simplex* search) noexcept nogil:
    cdef Tree* tree = &search.state.tree
    finding = tree.visit(search.query.upper_bound)
    search.query.context.statistics.linear_programs += tree.pivots == 0
    if finding == CANDIDATE:
        search.task = COMPLETE_CANDIDATE
    elif finding != EXHAUSTED:
        search.query.raise_lower_bound(tree.lower_bound)
        if tree.branches.size and is_bound_weak(search) and not works_alone(search):
            give_up(search)
    elif search.query.upper_bound == INFINITE_COST:
        search.task = EXPLAIN_INFEASIBILITY
    else:
        search.query.raise_lower_bound(search.query.upper_bound)


cdef inline void pin_candidate(Linearisation* state) noexcept nogil:
    """Only its cost binds the oracle. The other values are advice."""
    cdef Workspace* workspace = &state.completion.workspace
    cdef Vec[Lit] advice
    cdef Lit lit
    for variable in range(state.program.costs.size):
        lit = state.program.outer_lits[variable]
        if state.tree.solution[variable]:
            advice.push(inner(workspace, lit))
        elif state.program.costs[variable] == 0:
            advice.push(inner(workspace, negate(lit)))
        else:
            pin(&state.completion, negate(lit))
    workspace.oracle.suggest(advice)
    state.program.stop.ticks += state.program.costs.size


cdef inline void learn_from_refusal(Simplex* search) noexcept nogil:
    cdef Workspace* workspace = &search.state.completion.workspace
    cdef Vec[Lit] lemma
    for lit in workspace.oracle.core:
        lemma.push(negate(outer(workspace, lit)))
    search.state.outline.add_lemma(lemma)
    search.query.context.statistics.cores_found += 1
    search.refusals += 1


cdef inline void complete_candidate(Simplex* search) noexcept nogil:
    cdef Completion* completion = &search.state.completion
    if not load_completion(completion, search.query):
        return
    if completion.pinned.size == 0:
        pin_candidate(search.state)
    outcome = completion.workspace.solve(NO_BUDGET)
    if outcome == SATISFIABLE:
        unpin(completion)
        search.task = SEARCH_TREE
    elif outcome == UNSATISFIABLE:
        learn_from_refusal(search)
        unpin(completion)
        search.task = WRITE_PROGRAM


cdef inline void explain_infeasibility(Simplex* search) noexcept nogil:
    """The tree does not know which assumptions it needed. The oracle may, if that is easy."""
    cdef Workspace* workspace = &search.state.completion.workspace
    cdef Vec[Lit] blamed
    if search.query.problem.assumptions.size == 0:
        search.query.infeasible = True
    elif load_completion(&search.state.completion, search.query):
        blamed.copy_from(workspace.assumptions)
        if workspace.oracle.has_budgets:
            outcome = workspace.solve(EXPLANATION_CONFLICTS)
            check(outcome != SATISFIABLE, "the program is a relaxation")
            if outcome == UNSATISFIABLE:
                blamed.copy_from(workspace.oracle.core)
        workspace.conclude(blamed)


cdef cppclass Simplex(Search):
    void __dealloc__() noexcept nogil:
        del this.state

    void begin() noexcept nogil:
        this.gave_up = (this.query.number <= this.resting_until
                        and this.query.problem.clauses.size // 2 < this.rested_clauses)
        if this.gave_up:
            return
        if this.state == NULL:
            this.state = create[Linearisation]()
            this.state.outline.start(this.query.problem, &this.query.context.stop)
        begin_completion(&this.state.completion)
        if this.state.outline.lemmas.size > this.state.outline.clauses.size + SPARE_LEMMA_WORDS:
            this.state.outline.lemmas.clear()
        this.task = WRITE_PROGRAM
        this.refusals = 0

    void run() noexcept nogil:
        while keep_going(this.query) and not this.gave_up:
            if this.task == WRITE_PROGRAM:
                write_program(this)
            elif this.task == SEARCH_TREE:
                search_tree(this)
            elif this.task == COMPLETE_CANDIDATE:
                complete_candidate(this)
            else:
                explain_infeasibility(this)

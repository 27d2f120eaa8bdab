from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost, negate
from ipamir_py.engine.cores.workspace cimport inner, outer
from ipamir_py.engine.linear.tree cimport CANDIDATE, EXHAUSTED
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNSATISFIABLE
from ipamir_py.engine.search.oll cimport Oll

cdef enum:
    MOST_UNKNOWNS = 1500  # the tableau is their square
    MOST_REFUSALS = 30
    SPARE_LEMMA_WORDS = 2000
    EXPLANATION_CONFLICTS = 100


cdef inline bint works_alone(Simplex* search) noexcept nogil:
    return search.query.context.options.equals("algorithm", "simplex")


cdef inline void give_up(Simplex* search) noexcept nogil:
    search.outline.lemmas.release()
    search.gave_up = True
    if not works_alone(search):
        search.rest = 2 * search.rest + 1
        search.resting_until = search.query.number + search.rest
        search.rested_clauses = search.query.problem.clauses.size


cdef inline bint load(Simplex* search) noexcept nogil:
    if search.workspace.oracle == NULL:
        search.workspace.start(search.query, create_oracle(search.query.context))
    search.is_loaded = search.is_loaded or search.workspace.load()
    return search.is_loaded


cdef inline void write_program(Simplex* search) noexcept nogil:
    if not search.outline.update():
        return
    if not search.outline.is_too_large and search.refusals <= MOST_REFUSALS:
        is_consistent = search.outline.write(&search.program)
        if search.program.costs.size - search.program.trail.size <= MOST_UNKNOWNS:
            search.tree.start(&search.program, is_consistent)
            search.task = SEARCH_TREE
            return
    give_up(search)


cdef inline bint is_bound_weak(Simplex* search) noexcept nogil:
    """At the root, against what other methods have proved."""
    cdef Cost base = search.tree.first_paid
    return 3 * (search.tree.lower_bound - base) < 2 * (search.query.lower_bound - base)


cdef inline void search_tree(Simplex* search) noexcept nogil:
    finding = search.tree.visit(search.query.upper_bound)
    search.query.context.statistics.linear_programs += search.tree.pivots == 0
    if finding == CANDIDATE:
        search.task = COMPLETE_CANDIDATE
    elif finding != EXHAUSTED:
        search.query.raise_lower_bound(search.tree.lower_bound)
        if search.tree.branches.size and is_bound_weak(search) and not works_alone(search):
            give_up(search)
    elif search.query.upper_bound == INFINITE_COST:
        search.task = EXPLAIN_INFEASIBILITY
    else:
        search.query.raise_lower_bound(search.query.upper_bound)


cdef inline void pin_candidate(Simplex* search) noexcept nogil:
    """Only its cost binds the oracle. The other values are advice."""
    cdef Vec[Lit] advice
    cdef Lit lit
    for variable in range(search.program.costs.size):
        lit = inner(&search.workspace, search.program.outer_lits[variable])
        if search.tree.solution[variable]:
            advice.push(lit)
        elif search.program.costs[variable] == 0:
            advice.push(negate(lit))
        else:
            search.pinned.push(negate(lit))
            search.workspace.oracle.assume(negate(lit))
    search.workspace.oracle.suggest(advice)
    search.query.context.stop.ticks += search.program.costs.size


cdef inline void unpin(Simplex* search) noexcept nogil:
    for lit in search.pinned:
        search.workspace.oracle.retract(lit)
    search.pinned.clear()


cdef inline void learn_from_refusal(Simplex* search) noexcept nogil:
    cdef Vec[Lit] lemma
    for lit in search.workspace.oracle.core:
        lemma.push(negate(outer(&search.workspace, lit)))
    search.outline.add_lemma(lemma)
    search.query.context.statistics.cores_found += 1
    search.refusals += 1


cdef inline void complete_candidate(Simplex* search) noexcept nogil:
    if not load(search):
        return
    if search.pinned.size == 0:
        pin_candidate(search)
    outcome = search.workspace.solve(NO_BUDGET)
    if outcome == SATISFIABLE:
        unpin(search)
        search.task = SEARCH_TREE
    elif outcome == UNSATISFIABLE:
        learn_from_refusal(search)
        unpin(search)
        search.task = WRITE_PROGRAM


cdef inline void explain_infeasibility(Simplex* search) noexcept nogil:
    """The tree does not know which assumptions it needed. The oracle may, if that is easy."""
    cdef Vec[Lit] blamed
    if search.query.problem.assumptions.size:
        if not load(search):
            return
        blamed.copy_from(search.workspace.assumptions)
        if search.workspace.oracle.has_budgets:
            outcome = search.workspace.solve(EXPLANATION_CONFLICTS)
            check(outcome != SATISFIABLE, "the program is a relaxation")
            if outcome == UNSATISFIABLE:
                blamed.copy_from(search.workspace.oracle.core)
        search.workspace.conclude(blamed)
    else:
        search.query.infeasible = True


cdef inline void fall_back(Simplex* search) noexcept nogil:
    if search.fallback == NULL:
        search.fallback = create[Oll]()
        search.fallback.start(search.query)
    if not search.is_fallback_begun:
        search.is_fallback_begun = True
        search.fallback.begin()
    search.fallback.run()


cdef cppclass Simplex(Search):
    void __dealloc__() noexcept nogil:
        del this.fallback

    void begin() noexcept nogil:
        unpin(this)
        this.outline.start(this.query.problem, &this.query.context.stop)
        if this.outline.lemmas.size > this.outline.clauses.size + SPARE_LEMMA_WORDS:
            this.outline.lemmas.clear()
        this.task = WRITE_PROGRAM
        this.refusals = 0
        this.is_loaded = this.is_fallback_begun = False
        this.gave_up = (this.query.number <= this.resting_until
                        and this.query.problem.clauses.size // 2 < this.rested_clauses)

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
        if this.gave_up and works_alone(this):
            fall_back(this)

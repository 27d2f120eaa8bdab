from ipamir_py.engine.base.constraints cimport row_of, term_of
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, Cost, Lit, literal, negate, positive, var_of)
from ipamir_py.engine.lp.effort cimport count_ticks
from ipamir_py.engine.lp.normalised cimport append_normalised
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.logger cimport Logger, is_on
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.cdcl.trail cimport is_fact
from ipamir_py.engine.sat.oracle cimport (
    NO_BUDGET, SATISFIABLE, UNDECIDED, UNSATISFIABLE, model_holds)
from ipamir_py.engine.structure.logging cimport log_count_limit
from ipamir_py.engine.structure.structure cimport structure_of
from ipamir_py.engine.structure.totalizers cimport CardinalityConstraint
from ipamir_py.engine.wrapper.auxiliary cimport Auxiliary, borrow_oracle
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper, internal

cdef extern from *:
    const double POOR "0.03"
    const double FAIR "0.4"
    const double GOOD "4.0"

cdef enum:
    MOST_REFUSALS = 30
    FIRST_SOLUTION_CONFLICTS = 10  # before the root, whose relaxation may take long


cdef inline void add_limit(BranchAndCut* search, CardinalityConstraint* count) noexcept nogil:
    """A row for the first of the totalizer's outputs that is false."""
    cdef OracleWrapper* wrapper = search.descent.wrapper
    cdef PbConstraint limit
    cdef Logger* logger = &search.query.logger
    cdef Label source = 0
    cdef Lit relax_lit
    cdef uint32_t rank = 0
    while rank < count.outputs.size and search.descent.solver.implied(
            internal(wrapper, count.outputs[rank])) >= 0:
        rank += 1
    search.query.context.stop.ticks += count.inputs.size
    if rank == count.outputs.size:
        return
    relax_lit = count.outputs[rank]
    for lit in count.inputs:
        limit.terms.push(term_of(lit, 1))
        search.descent.solver.freeze(var_of(internal(wrapper, lit)))
    limit.bound = rank
    if not is_fact(&search.descent.solver.trail, internal(wrapper, negate(relax_lit))):
        limit.terms.push(term_of(negate(relax_lit), count.inputs.size - rank))
        limit.bound = count.inputs.size
    if is_on(logger):
        source = log_count_limit(logger, count, rank, row_of(limit.terms, limit.bound, NONE))
    limit.normalise()
    append_normalised(logger, &limit, source, &search.tree.node.separator.limits)


cdef inline void assume_model(BranchAndCut* search, Auxiliary* auxiliary) noexcept nogil:
    """Only its cost binds the auxiliary oracle. Its other values are advice."""
    cdef OracleWrapper* wrapper = search.descent.wrapper
    cdef Problem* problem = search.query.problem
    cdef Vec[Lit] advice
    for variable in search.tree.node.whole.variables:
        lit = literal(variable,
                      model_holds(search.descent.solver, internal(wrapper, positive(variable))))
        if problem.weights[lit] < problem.weights[negate(lit)]:
            auxiliary.assume(lit)
        else:
            advice.push(lit)
    auxiliary.solver.suggest(advice)
    search.query.context.stop.ticks += search.tree.node.whole.variables.size


cdef inline void learn_from_refusal(BranchAndCut* search, Auxiliary* auxiliary) noexcept nogil:
    cdef Vec[Lit] clause
    for lit in auxiliary.solver.core:
        clause.push(internal(search.descent.wrapper, negate(lit)))
    auxiliary.wrapper.share_core(auxiliary.solver.core)  # which logs it
    search.descent.solver.add_clause(clause.data, clause.size)
    search.query.context.statistics.cores_found += 1
    search.refusals += 1
    if search.refusals > MOST_REFUSALS:
        search.needs_totalizers = True
        search.is_loaded = False
        search.descent.drop_oracle()


cdef inline void complete_model(BranchAndCut* search) noexcept nogil:
    cdef Auxiliary* auxiliary = borrow_oracle(search.query, search)
    if auxiliary == NULL:
        return
    if not auxiliary.is_posed:
        auxiliary.is_posed = True
        assume_model(search, auxiliary)
    outcome = auxiliary.wrapper.solve(NO_BUDGET)
    if outcome == UNSATISFIABLE:
        learn_from_refusal(search, auxiliary)
    if outcome != UNDECIDED:
        auxiliary.retract_all()
        search.is_completing = False


cdef inline double judge_structure(BranchAndCut* search) noexcept nogil:
    """Rows are where the relaxation sees most, and clause learning least."""
    if not search.structure.is_mostly_linear:
        return POOR
    return GOOD if search.structure.counts.size or search.query.problem.rows.count else FAIR


cdef inline double judge_root_bound(BranchAndCut* search) noexcept nogil:
    """Against what the other methods have proved."""
    cdef Cost bound = search.tree.proved_bound - search.descent.objective.lower_bound
    cdef Cost best = search.query.lower_bound - search.descent.objective.lower_bound
    cdef bint has_rows = search.structural_prior == GOOD
    cdef double recency
    if 3 * bound < 2 * best:  # with rows, targets and cuts may yet catch up
        return FAIR if has_rows else POOR
    if bound <= 0:
        return 1 if has_rows else POOR
    if search.tree.raised_at == 0 or bound < best:
        return search.structural_prior
    # It gets the others' cores as rows, so only its own gains show that it is ahead.
    recency = min(1.0, 3.0 * search.tree.raised_at / (search.tree.effort.total + 1))
    return max(search.structural_prior, (GOOD if search.has_rival else 1) * recency * recency)


cdef inline void choose_descent(BranchAndCut* search) noexcept nogil:
    """An oracle that lacks the totalizers is of no use to another method. And where the LP suits
    the problem, the others' many conflicts would crowd out the clauses that record its tree."""
    if search.descent != &search.own and (search.structure.counts.size
                                          or search.structural_prior > POOR):
        search.descent = &search.own
        search.descent.begin(search.query)
    search.own.omitted = NULL
    if search.structure.counts.size and not search.needs_totalizers:
        search.own.omitted = &search.structure.in_totalizer


cdef cppclass BranchAndCut(DescendingSearch):
    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.current_prior = 1

    void begin() noexcept nogil:
        DescendingSearch.begin()
        this.is_completing = this.has_rival = False
        this.refusals = 0

    bint load() noexcept nogil:
        cdef Structure* structure = structure_of(this.query.problem, &this.query.context.stop)
        cdef Cdcl* solver
        if structure == NULL:
            return False
        if this.structure != structure or this.surveyed_words != structure.surveyed_words:
            this.structure, this.surveyed_words = structure, structure.surveyed_words
            this.current_prior = this.structural_prior = judge_structure(this)
        if this.tree.query == NULL:
            this.tree.start(this.query, structure)
        choose_descent(this)
        if not this.descent.load():
            return False
        solver = this.descent.solver
        solver.keeps_variables = this.descent == &this.own
        if this.query.upper_bound == INFINITE_COST and not (
                this.descent.wrapper.is_relaxed or this.descent.is_guard_assumed):
            this.descent.wrapper.solve(FIRST_SOLUTION_CONFLICTS)
        this.tree.node.separator.limits.clear()
        if structure.counts.size and solver.prepare_probing():
            for number in range(structure.counts.size):
                add_limit(this, &structure.counts[number])
        elif structure.counts.size and this.query.context.stop.stopped:
            return False
        this.tree.begin(this.descent.wrapper, solver)
        return True

    void take_over() noexcept nogil:
        DescendingSearch.take_over()
        this.tree.resume()
        this.descent.needs_all_assumptions = True  # the LP's reasons leave out what they imply

    void descend() noexcept nogil:
        if this.is_completing:
            complete_model(this)
            return
        this.has_rival |= this.query.lower_bound > max(this.own_bound(),
                                                       this.descent.objective.lower_bound)
        this.tree.effort.counted_until = this.query.context.stop.ticks
        if this.tree.known_upper_bound != this.query.upper_bound:
            this.tree.note_solution()
        if this.descent.search(True) == SATISFIABLE:
            this.is_completing = this.descent.wrapper.is_relaxed
        count_ticks(&this.tree.effort)
        this.descent.root_bound = this.own_bound()
        if this.tree.is_root_solved or this.tree.raised_at:
            this.current_prior = judge_root_bound(this)

    void end_turn() noexcept nogil:
        this.tree.pause()

    double prior() noexcept nogil:
        return this.current_prior

    Cost own_bound() noexcept nogil:
        return max(this.tree.proved_bound, <Cost>0) if this.is_loaded else 0

from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport INFINITE_COST, negate, var_of
from ipamir_py.engine.encodings.row cimport encode_row
from ipamir_py.engine.methods.compile.compiler cimport (
    FINISHED, TOO_LARGE, is_compilable, is_deep, looks_exponential)
from ipamir_py.engine.problem.problem cimport constraint_count
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNDECIDED
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex, index_of
from ipamir_py.engine.wrapper.auxiliary cimport Auxiliary, borrow_oracle

cdef enum:
    LARGEST_ENCODING = 1000000  # words; writing them cannot be interrupted
    PROBATION = 200000  # ticks, beyond those for loading and the first descent


cdef inline void add_weighted(Compile* search, Lit lit) noexcept nogil:
    if not search.is_weighted[lit]:
        search.is_weighted[lit] = True
        search.weighted.push(lit)
        search.is_outdated = True


cdef inline void drop_compiler(Compile* search) noexcept nogil:
    del search.compiler
    del search.encoded
    search.compiler = NULL
    search.encoded = NULL


cdef inline Problem* as_clauses(Compile* search) noexcept nogil:
    """NULL if the rows need too many."""
    cdef Problem* problem = search.query.problem
    if problem.rows.count == 0:
        return problem
    if search.encoded != NULL:
        return search.encoded
    search.encoded = create[Problem]()
    search.encoded.copy_from(problem)
    for number in range(problem.rows.count):
        encode_row(problem.rows.at(number), search.encoded)
        if search.encoded.clauses.words - problem.clauses.words > LARGEST_ENCODING:
            return NULL
    search.encoded.rows.clear()
    search.query.context.stop.ticks += search.encoded.clauses.words
    return search.encoded


cdef inline void survey(Compile* search) noexcept nogil:
    cdef Problem* problem = search.query.problem
    if not is_compilable(problem, search.query.context):
        abandon_circuit(search)
        return
    search.is_weighted.grow(2 * problem.variables)
    for lit in problem.softs:
        add_weighted(search, lit)
    for lit in problem.assumptions:
        add_weighted(search, negate(lit))
    search.query.context.stop.ticks += (problem.softs.size + problem.assumptions.size) // 4
    search.is_outdated |= search.constraints != constraint_count(problem)
    if search.is_outdated:
        drop_compiler(search)
    search.task = FIND_ANY_SOLUTION


cdef inline void find_any_solution(Compile* search) noexcept nogil:
    """So that a stop has something to return, and the oracle explains an infeasible query."""
    if search.query.upper_bound == INFINITE_COST:
        auxiliary = borrow_oracle(search.query, search)
        if auxiliary != NULL:
            auxiliary.wrapper.solve_hard_clauses()
    elif search.has_circuit:
        set_weights(search)
    else:
        search.task = BUILD_CIRCUIT


cdef inline bint start_compiler(Compile* search) noexcept nogil:
    """False if it had to yield, or gave up."""
    cdef Problem* formula
    cdef OccurrenceIndex* index
    search.has_circuit = search.is_outdated = False
    search.constraints = constraint_count(search.query.problem)
    if search.encoded == NULL:
        search.variables = search.query.problem.variables
    formula = as_clauses(search)
    if formula == NULL:
        abandon_circuit(search)
        return False
    index = index_of(formula, &search.query.context.stop)
    if index == NULL:
        return False
    search.query.context.statistics.compilations += 1
    search.compiler = create[Compiler]()
    search.compiler.start(search.query.context, index, search.is_weighted, &search.circuit)
    return True


cdef inline void build_circuit(Compile* search) noexcept nogil:
    if search.compiler == NULL and not start_compiler(search):
        return
    # Another thread may be extending the index, for new variables.
    if (search.encoded == NULL
            and index_of(search.query.problem, &search.query.context.stop) == NULL):
        return
    search.compiler.run()
    if search.compiler.stage == FINISHED:
        drop_compiler(search)
        search.has_circuit = True
        set_weights(search)
    elif search.compiler.stage == TOO_LARGE or (
            looks_exponential(search.compiler) and search.is_impatient):
        abandon_circuit(search)


cdef inline void set_weights(Compile* search) noexcept nogil:
    """Breaking an assumption costs as much as a known solution, so it is never an improvement."""
    cdef Problem* problem = search.query.problem
    search.circuit.weights.grow(search.is_weighted.size)
    for lit in search.weighted:
        search.circuit.weights[lit] = problem.weights[lit]
    for lit in problem.assumptions:
        search.circuit.weights[negate(lit)] = search.query.upper_bound
    search.circuit.begin_evaluation()
    search.task = EVALUATE


cdef inline void evaluate(Compile* search) noexcept nogil:
    if search.circuit.evaluate(&search.query.context.stop):
        search.query.raise_lower_bound(search.circuit.costs.last())
        search.task = COMPLETE_SOLUTION


cdef inline void assume_cheapest_branch(Compile* search, Auxiliary* auxiliary) noexcept nogil:
    cdef Vec[Lit] decisions, wanted, paid
    cdef Vec[uint8_t] is_paid
    search.circuit.trace_cheapest(decisions, paid)
    for lit in decisions:
        if var_of(lit) < search.variables:
            wanted.push(lit)
    is_paid.grow(search.is_weighted.size)
    for lit in paid:
        is_paid[lit] = True
    for lit in search.weighted:
        if search.query.problem.weights[lit] and not is_paid[lit]:
            wanted.push(negate(lit))
    for lit in wanted:
        auxiliary.assume(lit)
    search.query.context.stop.ticks += search.weighted.size


cdef inline void complete_solution(Compile* search) noexcept nogil:
    cdef Auxiliary* auxiliary = borrow_oracle(search.query, search)
    if auxiliary == NULL:
        return
    if not auxiliary.is_posed:
        auxiliary.is_posed = True
        assume_cheapest_branch(search, auxiliary)
    outcome = auxiliary.wrapper.solve(NO_BUDGET)
    if outcome != UNDECIDED and not is_settled(search.query):
        check(search.is_outdated, "a current circuit's cheapest branch has a solution")
        auxiliary.retract_all()
        search.task = BUILD_CIRCUIT


cdef inline void abandon_circuit(Compile* search) noexcept nogil:
    drop_compiler(search)
    search.circuit.clear()
    search.has_circuit = False
    search.gave_up = True  # for good


cdef cppclass Compile(Search):
    void __dealloc__() noexcept nogil:
        drop_compiler(this)

    void begin() noexcept nogil:
        this.task = SURVEY
        this.gave_up |= is_on(&this.query.logger)

    void run() noexcept nogil:
        while keep_going(this.query) and not this.gave_up:
            if this.task == SURVEY:
                survey(this)
            elif this.task == FIND_ANY_SOLUTION:
                find_any_solution(this)
            elif this.task == BUILD_CIRCUIT:
                build_circuit(this)
            elif this.task == EVALUATE:
                evaluate(this)
            else:
                complete_solution(this)

    double prior() noexcept nogil:
        cdef Compiler* compiler = this.compiler
        cdef double stay
        if compiler != NULL and is_deep(compiler):
            return 0.02
        if compiler == NULL or compiler.ticks_to_first_node == 0:
            return usual_prior()
        # It soon gives up on a formula that does not fall apart, so staying is a good sign.
        stay = compiler.ticks_spent / (<double>PROBATION + compiler.ticks_to_first_node)
        return usual_prior() * (1 + 8 * stay * stay)

    bint is_prepared() noexcept nogil:
        return this.has_circuit and not this.is_outdated

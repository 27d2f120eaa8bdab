from libc.stdint cimport uint64_t
from libc.stdio cimport snprintf

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost, negate, positive
from ipamir_py.engine.base.stop cimport Stop, is_stopped_after, long_step
from ipamir_py.engine.hitting.program cimport (
    CHEAPEST,
    FOUND,
    NONE_CHEAPER,
    PAUSED,
    UNABLE,
    choose,
    has_column,
    lits_of,
)
from ipamir_py.engine.hitting.relaxation cimport RELAXATION_FAILED, RELAXATION_PAUSED
from ipamir_py.engine.hitting.seeding cimport SEED_ALL, SEED_AS_SUITS, SEED_SOFT, Seeds
from ipamir_py.engine.problem.problem cimport Problem


cdef inline Seeds seeds_for(Query* query) noexcept nogil:
    """All, if the variables are mostly soft or the clauses mostly pairs, as in packing, covering
    and direct encodings. Other clauses tend to define things, which relaxes to nothing."""
    cdef Problem* problem = query.problem
    if query.context.options.seeding != SEED_AS_SUITS:
        return <Seeds>query.context.options.seeding
    if (2 * problem.softs.size >= problem.variables
            or problem.clauses.size <= 3.5 * problem.clause_count):  # each has its size in front
        return SEED_ALL
    return SEED_SOFT


cdef inline bint binds(Program* program, uint32_t row) noexcept nogil:
    """Not if a literal is true already, or can be had for nothing."""
    for index in range(program.rows[row].size):
        lit = lits_of(program, row)[index]
        if program.fixed[lit] > 0 or (program.fixed[lit] == 0 and program.costs[lit] == 0):
            return False
    return True


cdef cppclass HittingSets:
    void start(Query* query) noexcept nogil:
        this.query = query
        this.program.stop = &query.context.stop
        this.branching.program = &this.program
        this.branching.relaxation = &this.relaxation
        this.nested.start(&this.program, query)

    void begin() noexcept nogil:
        this.nested.abandon()
        this.branching.abandon()
        this.branching_lead = 0
        this.program.unfix(0)

    void reweigh(Var variable) noexcept nogil:
        cdef Weight* weights = &this.query.problem.weights[positive(variable)]
        this.least_weights.grow(variable + 1)
        this.program.offset -= this.least_weights[variable]
        this.least_weights[variable] = min(weights[0], weights[1])
        this.program.offset += this.least_weights[variable]
        if has_column(&this.program, variable):
            this.price(variable)

    void price(Var variable) noexcept nogil:
        cdef Problem* problem = this.query.problem
        cdef Lit dearer = positive(variable)
        if problem.weights[dearer] < problem.weights[negate(dearer)]:
            dearer = negate(dearer)
        this.program.set_cost(this.program.column_lit(dearer),
                              problem.weights[dearer] - problem.weights[negate(dearer)])
        choose(&this.program, this.program.column_lit(negate(dearer)))

    void price_next_column() noexcept nogil:
        this.price(this.program.variables[this.priced])
        this.priced += 1

    void price_new_columns() noexcept nogil:
        while this.priced < this.program.variables.size:
            this.price_next_column()

    bint load() noexcept nogil:
        cdef Program* program = &this.program
        if not this.seeding.seed(program, this.query.problem, seeds_for(this.query)):
            return False
        while this.priced + long_step(program.stop) < program.variables.size:
            this.price_next_column()
            if is_stopped_after(program.stop, 10):
                return False
        for lit in this.query.problem.assumptions:
            program.fix(program.column_lit(lit))
        this.price_new_columns()
        if not program.catch_up():
            return False
        for row in this.core_rows:
            this.query.context.statistics.cores_reused += binds(program, row)
        program.stop.ticks += this.core_rows.size
        return True

    void add_core(Vec[Lit]& lits) noexcept nogil:
        this.branching.abandon()
        this.nested.abandon()
        for index in range(lits.size):
            lits[index] = this.program.column_lit(lits[index])
        this.price_new_columns()
        this.core_rows.push(this.program.rows.size)
        this.program.add_row(lits.data, lits.size, 1)

    Verdict choose_greedily() noexcept nogil:
        # Without a solution, a contradiction is left to the oracle, which says what to blame.
        if not this.program.propagate() and this.query.upper_bound != INFINITE_COST:
            return NONE_CHEAPER
        this.program.choose_cheapest()
        this.query.raise_lower_bound(this.program.choice_cost())
        this.greedy.cover(&this.program)
        return FOUND if this.program.choice_cost() < this.query.upper_bound else UNABLE

    Verdict choose_by_relaxation() noexcept nogil:
        cdef Cost cutoff = this.query.upper_bound
        this.can_branch = False
        if not this.program.propagate():
            return NONE_CHEAPER
        if this.program.rows.size == 0 or not this.find_highs():
            return UNABLE
        outcome = this.relaxation.solve()
        if outcome == RELAXATION_PAUSED:
            return PAUSED
        if outcome == RELAXATION_FAILED:
            return UNABLE
        if this.relaxation.bound >= cutoff:
            return NONE_CHEAPER
        this.query.raise_lower_bound(this.relaxation.bound)
        if this.query.context.options.harden:
            this.query.context.statistics.hardened += this.relaxation.fix_by_price(cutoff)
        this.can_branch = True
        this.relaxation.choose_rounded()
        if not this.program.propagate():
            return NONE_CHEAPER
        if this.seeding.left_some_out:
            this.greedy.cover(&this.program)
        return FOUND

    Verdict choose_exactly() noexcept nogil:
        # Branching wins where the relaxation is tight, and cores where it is not: they take turns.
        cdef Stop* stop = this.program.stop
        cdef uint64_t slice_end = stop.slice_end
        cdef uint64_t began = stop.ticks
        cdef Verdict verdict
        if this.can_branch:
            stop.slice_end = min(slice_end, began + this.query.context.options.slice_ticks)
        if this.can_branch and this.branching_lead <= 0:
            verdict = this.branching.solve(this.query.upper_bound)
            this.branching_lead += stop.ticks - began
        else:
            verdict = this.nested.solve(this.query.upper_bound, this.branching.root_size())
            this.branching_lead -= stop.ticks - began
        stop.slice_end = slice_end
        if verdict == UNABLE:
            this.can_branch = False
            return PAUSED
        if verdict == CHEAPEST:
            this.branching.abandon()
            check(this.program.choice_hits_all(), "the nested solution is a hitting set")
            this.query.raise_lower_bound(this.program.choice_cost())
        return verdict

    bint find_highs() noexcept nogil:
        cdef Context* context = this.query.context
        if this.looked_for_highs or context.options.equals("highs", "none"):
            return this.has_highs
        this.looked_for_highs = True
        this.has_highs = this.library.load(context.options.text("highs"))
        if this.has_highs:
            this.relaxation.start(&this.program, &this.library, context)
        elif not context.options.equals("highs", "auto"):
            snprintf(context.error, sizeof(context.error), "option highs: %s",
                     this.library.library.problem)
        return this.has_highs

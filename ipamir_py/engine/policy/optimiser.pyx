from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport has_failed
from ipamir_py.engine.base.literals cimport NONE, Var, is_negative, literal, positive, var_of
from ipamir_py.engine.base.stop cimport NEVER, Stop
from ipamir_py.engine.policy.carried_bound cimport CARRIED, is_same_question, note_question
from ipamir_py.engine.policy.credit cimport begin_credits, end_credits
from ipamir_py.engine.policy.fallback cimport Fallback
from ipamir_py.engine.policy.hardening cimport list_worth_fixing
from ipamir_py.engine.policy.pause cimport is_asked_again, open_pause
from ipamir_py.engine.policy.rebuilds cimport REBUILD_TICKS
from ipamir_py.engine.policy.registry cimport is_default, shares_lemmas
from ipamir_py.engine.policy.split cimport Split
from ipamir_py.engine.policy.warm_start cimport warm_start
from ipamir_py.engine.presolve.autarky cimport formula_lit, is_active, is_mostly_at_rest
from ipamir_py.engine.presolve.formula cimport is_whole
from ipamir_py.engine.presolve.restrictions cimport is_restricted
from ipamir_py.engine.presolve.solved_bounds cimport follow_autarky
from ipamir_py.engine.problem.pool cimport Pool
from ipamir_py.engine.problem.problem cimport constraint_words, pass_length, size_of
from ipamir_py.engine.problem.query cimport Certificate, Progress, is_settled
from ipamir_py.engine.proof.logger cimport is_on, logger_for

cdef enum:
    LONG_LIST = 100000
    TINY_PART = 8  # one in so many words


cdef inline Status status_of(Query* query) noexcept nogil:
    if has_failed(query.context):
        return FAILED
    if query.infeasible:
        return INFEASIBLE
    if is_settled(query):
        return OPTIMAL
    return UNKNOWN if query.upper_bound == INFINITE_COST else FEASIBLE


cdef inline void choose_search(Optimiser* optimiser) noexcept nogil:
    cdef Context* context = optimiser.query.context
    if optimiser.search != NULL and optimiser.options_version == context.options.version and (
            not optimiser.is_split or (<Split*>optimiser.search).follow_edits()):
        return
    optimiser.is_split = False
    del optimiser.search
    optimiser.search = NULL  # in case the next line throws
    optimiser.search = create[Fallback]()
    optimiser.query.shares_lemmas = shares_lemmas(&context.options)
    optimiser.search.start(&optimiser.query)
    optimiser.options_version = context.options.version


cdef inline void begin_search(Optimiser* optimiser, Cost known_bound) noexcept nogil:
    cdef Query* query = &optimiser.query
    query.begin()
    optimiser.cached.follow_weights(query)
    optimiser.cached.offer(query)
    query.raise_certified_bound(known_bound,
                                Certificate(CARRIED if is_on(&query.logger) else 0, False))
    if query.hints.size and not is_settled(query):
        warm_start(query)
    if not is_settled(query):
        choose_search(optimiser)
        optimiser.search.begin()


cdef inline void forget_searches(Optimiser* optimiser) noexcept nogil:
    del optimiser.search
    optimiser.search = NULL
    optimiser.query.drop_auxiliary()
    optimiser.pause.is_open = False


cdef inline void follow_formula(
    Optimiser* optimiser, Renumbering* renumbering, Cost old_offset
) noexcept nogil:
    """That was just rebuilt. The pool and cached bounds must have seen every change of weight."""
    cdef Query* query = &optimiser.query
    query.problem = optimiser.formula.problem
    query.pool.renumber(query.problem, renumbering)
    renumbering.apply_to_lits(query.hints)
    optimiser.formula.refill()
    query.logger = query.problem.logger
    query.pool.check_new_constraints(NULL)
    if is_on(&query.logger) and not is_whole(&optimiser.formula):  # see CarriedBound
        optimiser.cached.forget()
    query.lemmas.renumber(renumbering, constraint_words(query.problem))
    optimiser.cached.renumber(renumbering, offset_of(&optimiser.formula) - old_offset)
    optimiser.rebuilds.note_rebuild(size_of(query.problem))


cdef inline void rebuild(Optimiser* optimiser, Cost old_offset) noexcept nogil:
    cdef Renumbering renumbering
    forget_searches(optimiser)
    optimiser.formula.rebuild(&renumbering)
    follow_formula(optimiser, &renumbering, old_offset)


cdef inline void follow_weights(Optimiser* optimiser) noexcept nogil:
    """For a rebuild that comes before the query begins."""
    optimiser.query.pool.reevaluate()
    optimiser.cached.follow_weights(&optimiser.query)


cdef inline void look_before_loading(Optimiser* optimiser) noexcept nogil:
    """A query may touch a tiny part of a problem that has just arrived. Finding that out costs far
    less than loading it all would, and is given up early if it is not so."""
    cdef Formula* formula = &optimiser.formula
    if not (is_whole(formula) and optimiser.rebuilds.is_new_problem(size_of(formula.stated))
            and is_mostly_at_rest(formula.stated, formula.stated.variables // TINY_PART)):
        return
    if formula.review(size_of(formula.stated) // TINY_PART):
        optimiser.query.pool.cover_new_variables()
        follow_weights(optimiser)
        rebuild(optimiser, 0)
    else:
        formula.keep()


cdef inline void split_search(Optimiser* optimiser) noexcept nogil:
    cdef Split* split
    del optimiser.search
    optimiser.search = NULL  # in case the next line throws
    split = create[Split]()
    optimiser.search, optimiser.is_split = split, True
    if not split.take_apart(&optimiser.formula, &optimiser.query):
        forget_searches(optimiser)
        choose_search(optimiser)
    optimiser.search.begin()


cdef inline void keep_numbers(Renumbering* same, uint32_t variables) noexcept nogil:
    cdef Vec[Var] forgotten
    same.start(variables, forgotten)


cdef inline void read_last_best(Formula* formula, Vec[Lit]& stated_lits) noexcept nogil:
    formula.pool.best = formula.pool.last_best  # until the query begins
    formula.is_solution_stale = True
    for variable in range(formula.stated.variables):
        stated_lits.push(literal(variable, formula.holds(positive(variable))))


cdef inline void write_last_best(Formula* formula, Vec[Lit]& stated_lits) noexcept nogil:
    """The variables that came back need their values in it. The pool checks it like any other."""
    cdef Pool* pool = formula.pool
    cdef uint64_t slot = 1ULL << pool.last_best
    cdef Renumbering same
    for variable in range(formula.origins.size):
        pool.values[variable] |= slot
        if is_negative(stated_lits[formula.origins[variable]]):
            pool.values[variable] ^= slot
    pool.feasible |= slot
    keep_numbers(&same, formula.origins.size)
    pool.renumber(formula.problem, &same)
    formula.problem.accept_changes()  # the pool has just priced them
    pool.check_new_constraints(NULL)


cdef inline void lift_restrictions(Optimiser* optimiser) noexcept nogil:
    cdef Renumbering same
    keep_numbers(&same, optimiser.formula.stated.variables)
    optimiser.prepare_renumbering()
    optimiser.renumber(&same)


cdef inline void forget_restricted_knowledge(Optimiser* optimiser) noexcept nogil:
    """Lemmas may rest on the restrictions. While unbroken, those keep the optimum, but only under
    assumptions that they were checked against: an earlier query's may not have been."""
    cdef Renumbering nothing
    nothing.numbers.grow_with(optimiser.query.problem.variables, NONE)
    optimiser.query.lemmas.renumber(&nothing, 0)
    optimiser.cached.forget_conditional()
    if optimiser.formula.restrictions.are_broken:
        if optimiser.formula.restrictions.were_reweighted:  # the offset may have risen too far
            optimiser.cached.forget()
        optimiser.query.context.statistics.restrictions_lifted += 1


cdef inline Label solved_certificate(Optimiser* optimiser) noexcept nogil:
    cdef Formula* formula = &optimiser.formula
    return follow_autarky(&formula.solved_bounds, &optimiser.query.logger, formula.autarky)


cdef inline bint can_resume(Optimiser* optimiser) noexcept nogil:
    return is_asked_again(&optimiser.pause, &optimiser.query) and (
        optimiser.query.certificate.sum != CARRIED
        or is_same_question(&optimiser.carried, &optimiser.formula))


cdef inline void review_formula(Optimiser* optimiser, Vec[Lit]& hardened) noexcept nogil:
    """In the middle of a query, which goes on with its bounds and solutions."""
    cdef Query* query = &optimiser.query
    cdef Cost offset = offset_of(&optimiser.formula)
    cdef Cost bound = stated_cost(optimiser, query.lower_bound)
    cdef Progress progress = query.progress
    cdef Label solved = solved_certificate(optimiser)
    query.context.stop.slice_end = NEVER
    optimiser.review = create[Review]()
    optimiser.review.is_split = optimiser.is_split
    optimiser.review.simplifier.hardened.copy_from(hardened)
    is_smaller = optimiser.review.run(&optimiser.formula, &optimiser.rebuilds)
    should_split = optimiser.review.is_split
    del optimiser.review
    optimiser.review = NULL
    if not is_smaller:
        return
    query.spell_out_premises()
    optimiser.cached.remember(query)
    if query.certificate.sum != CARRIED:
        optimiser.carried.certificates[0] = query.certificate.sum
        optimiser.carried.certificates[1] = solved
    rebuild(optimiser, offset)
    note_question(&optimiser.carried, &optimiser.formula)
    query.progress = NULL
    begin_search(optimiser, bound - offset_of(&optimiser.formula))
    query.progress = progress
    query.report_progress()
    if should_split and not is_settled(query):
        split_search(optimiser)


cdef inline void run_search(Optimiser* optimiser) noexcept nogil:
    """With pauses for reviews, as it earns them."""
    cdef Query* query = &optimiser.query
    cdef Stop* stop = &query.context.stop
    cdef uint64_t began, allowance
    cdef Vec[Lit] hardened
    cdef uint64_t reviewed_hardened = 0  # how many a review found too few
    query.has_soft_slice = True
    while not (is_settled(query) or has_failed(query.context) or stop.stopped):
        allowance = optimiser.rebuilds.ticks_until_review(query.problem)
        if allowance != NEVER:
            list_worth_fixing(query, &optimiser.formula, &optimiser.rebuilds, hardened)
        if allowance == 0 or (optimiser.rebuilds.since_review
                              and 4 * <uint64_t>hardened.size > 5 * reviewed_hardened):
            review_formula(optimiser, hardened)
            reviewed_hardened = hardened.size if optimiser.rebuilds.effort else 0
            hardened.clear()
            continue
        if allowance != NEVER:  # to look at the hardened literals again
            allowance = min(allowance, optimiser.rebuilds.query_effort // 4
                            + REBUILD_TICKS * pass_length(query.problem)
                            + query.context.options.slice_ticks)
        began = stop.ticks
        stop.slice_end = NEVER if allowance == NEVER else began + allowance
        optimiser.search.run()
        optimiser.rebuilds.note_search(stop.ticks - began)
    stop.slice_end, query.has_soft_slice = NEVER, False
    if is_settled(query):
        optimiser.rebuilds.note_query(size_of(query.problem))


cdef inline void conclude(Optimiser* optimiser) noexcept nogil:
    cdef Query* query = &optimiser.query
    optimiser.pause.is_open = False
    if has_failed(query.context):  # what it was doing may be half done
        del optimiser.search
        optimiser.search = NULL
        if query.context.stop.stopped:  # Ctrl-C in an oracle's callback: the bounds still hold
            query.context.error[0] = 0
    elif query.context.stop.stopped and not is_settled(query):
        open_pause(&optimiser.pause, query)
    query.spell_out_premises()
    optimiser.cached.remember(query)
    query.problem.end_query()


cdef inline void solve_without_assumptions(Optimiser* optimiser) noexcept nogil:
    """A query of our own, without the assumptions, of which the user hears nothing."""
    cdef Query* query = &optimiser.query
    cdef Context* context = query.context
    cdef uint64_t began = context.stop.ticks
    cdef uint64_t allowance = optimiser.free_solve.allowance(context.options.slice_ticks)
    cdef Progress progress = query.progress
    cdef Vec[Lit] assumptions
    if not (allowance and query.problem.assumptions.size and is_default(&context.options)):
        return
    assumptions.swap(query.problem.assumptions)
    query.progress = NULL
    query.is_own = True
    context.stop.slice_end = began + allowance
    begin_search(optimiser, 0)
    if not is_settled(query):
        optimiser.search.run()
    conclude(optimiser)
    context.stop.slice_end = NEVER
    query.is_own = False
    query.progress = progress
    assumptions.swap(query.problem.assumptions)
    optimiser.free_solve.spent += context.stop.ticks - began
    optimiser.free_solve.is_done = is_settled(query)


cdef inline void sort_if_long(Vec[Lit]& lits) noexcept nogil:
    """So that their many readers pass through memory in order."""
    if lits.size > LONG_LIST:
        lits.sort()


cdef inline void copy_hints(Optimiser* optimiser, Vec[Lit]& hints) noexcept nogil:
    """The variables that are not active have optimal values already."""
    for lit in hints:
        if is_whole(&optimiser.formula):
            optimiser.query.hints.push(lit)
        elif is_active(optimiser.formula.autarky, var_of(lit)):
            optimiser.query.hints.push(formula_lit(optimiser.formula.autarky, lit))
    sort_if_long(optimiser.query.hints)


cdef inline void end_query(Optimiser* optimiser) noexcept nogil:
    optimiser.formula.end_query()
    optimiser.query.hints.clear()
    optimiser.query.context.stop.end_query()


cdef cppclass Optimiser:
    void start(Context* context, Problem* stated) noexcept nogil:
        this.rebuilds.context = context
        this.formula.start(context, stated, &this.query.pool)
        this.query.start(context, stated)

    void __dealloc__() noexcept nogil:
        del this.review
        del this.search

    bint prepare() noexcept nogil:
        cdef Context* context = this.query.context
        context.error[0] = 0
        context.statistics.queries += 1
        this.query.helpers = 0
        this.query.logger = logger_for(this.formula.stated.logger.buffer, &this.query.problem.names)
        context.stop.begin_query(context.options.poll_interval)
        sort_if_long(this.formula.stated.assumptions)
        look_before_loading(this)
        if this.formula.update(&context.stop) and this.query.pool.check_new_constraints(
                &context.stop):
            return True
        # The changes of weight stay new for the next query.
        this.query.lower_bound = -offset_of(&this.formula)
        this.query.premises.clear()
        this.pause.is_open = False  # its bound is gone
        end_query(this)
        return False

    void prepare_renumbering() noexcept nogil:
        forget_searches(this)
        follow_weights(this)
        if not is_whole(&this.formula) and this.query.pool.last_best != NONE:
            read_last_best(&this.formula, this.last_solution)

    void renumber(Renumbering* of_stated) noexcept nogil:
        cdef Cost offset = offset_of(&this.formula)
        cdef Renumbering own
        if is_restricted(&this.formula.restrictions):
            forget_restricted_knowledge(this)
        this.formula.follow_renumbering(of_stated, &own)
        follow_formula(this, &own, offset)
        if this.last_solution.size:
            of_stated.apply_to_lits(this.last_solution)
            write_last_best(&this.formula, this.last_solution)
            this.last_solution.release()

    void forget_all() noexcept nogil:
        cdef Renumbering nothing
        lift_restrictions(this)
        this.query.problem.accept_changes()  # the pool has just priced them
        nothing.numbers.grow_with(this.query.problem.variables, NONE)
        this.query.lemmas.renumber(&nothing, 0)
        this.query.definitions.forget()
        this.query.problem.structure.clear()
        this.cached.unconditional = this.cached.conditional = 0

    void certify(Label* certificates) noexcept nogil:
        if this.query.certificate.sum == CARRIED:
            certificates[0] = this.carried.certificates[0]
            certificates[1] = this.carried.certificates[1]
        else:
            certificates[0], certificates[1] = this.query.certificate.sum, solved_certificate(this)

    Status solve(Vec[Lit]& hints) noexcept nogil:
        cdef Query* query = &this.query
        cdef Context* context = query.context
        cdef uint64_t began
        if this.formula.restrictions.are_broken:
            lift_restrictions(this)
        cdef bint has_assumptions = query.problem.assumptions.size > 0
        copy_hints(this, hints)
        this.free_solve.note_changes(query.problem)
        if can_resume(this):
            began = context.stop.ticks
            query.report_progress()
        else:
            solve_without_assumptions(this)
            began = context.stop.ticks
            begin_credits(context)
            begin_search(this, 0)
            context.statistics.queries_without_search += is_settled(query)
        run_search(this)
        conclude(this)
        if not has_assumptions:
            this.free_solve.is_done = is_settled(query)
        elif is_settled(query):  # a stopped query is likely to be asked again: leave it be
            this.free_solve.earned += context.stop.ticks - began
        end_credits(context)
        context.statistics.ticks = context.stop.ticks
        end_query(this)
        return status_of(query)

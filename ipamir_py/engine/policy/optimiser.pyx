from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.context cimport has_failed
from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.base.stop cimport NEVER
from ipamir_py.engine.policy.fallback cimport Fallback
from ipamir_py.engine.policy.pause cimport is_asked_again, open_pause
from ipamir_py.engine.policy.registry cimport is_default, shares_lemmas
from ipamir_py.engine.problem.problem cimport constraint_words
from ipamir_py.engine.problem.query cimport Progress, is_settled

cdef enum:
    LONG_LIST = 100000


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
    if optimiser.search != NULL and optimiser.options_version == context.options.version:
        return
    del optimiser.search
    optimiser.search = NULL  # in case the next line throws
    optimiser.search = create[Fallback]()
    optimiser.query.shares_lemmas = shares_lemmas(&context.options)
    optimiser.search.start(&optimiser.query)
    optimiser.options_version = context.options.version


cdef inline void answer(Optimiser* optimiser) noexcept nogil:
    cdef Query* query = &optimiser.query
    query.begin()
    optimiser.floors.follow_weights(query)
    optimiser.floors.offer(query)
    if query.hints.size and not is_settled(query):
        if optimiser.warm_start == NULL:
            optimiser.warm_start = create[WarmStart]()
        optimiser.warm_start.run(query)
    if is_settled(query):
        query.context.statistics.queries_without_search += query.context.stop.slice_end == NEVER
    else:
        choose_search(optimiser)
        optimiser.search.begin()
        optimiser.search.run()
    conclude(optimiser)


cdef inline void resume(Optimiser* optimiser) noexcept nogil:
    optimiser.query.report_progress()
    optimiser.search.run()
    conclude(optimiser)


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
    optimiser.floors.remember(query)
    query.problem.end_query()


cdef inline void lay_groundwork(Optimiser* optimiser) noexcept nogil:
    """A query of our own, without the assumptions, of which the user hears nothing."""
    cdef Query* query = &optimiser.query
    cdef Context* context = query.context
    cdef uint64_t began = context.stop.ticks
    cdef uint64_t allowance = optimiser.groundwork.allowance(context.options.slice_ticks)
    cdef Progress progress = query.progress
    cdef Vec[Lit] assumptions
    if not (allowance and query.problem.assumptions.size and is_default(&context.options)):
        return
    assumptions.swap(query.problem.assumptions)
    query.progress = NULL
    context.stop.slice_end = began + allowance
    answer(optimiser)
    context.stop.slice_end = NEVER
    query.progress = progress
    assumptions.swap(query.problem.assumptions)
    optimiser.groundwork.spent += context.stop.ticks - began
    optimiser.groundwork.is_done = is_settled(query)


cdef inline void sort_if_long(Vec[Lit]& lits) noexcept nogil:
    """So that their many readers pass through memory in order."""
    if lits.size > LONG_LIST:
        lits.sort()


cdef inline void decline(Optimiser* optimiser) noexcept nogil:
    """Stopped before the query began: the changes of weight stay new for the next one."""
    cdef Query* query = &optimiser.query
    query.lower_bound = 0
    query.premises.clear()
    query.problem.assumptions.clear()
    query.hints.clear()
    query.context.stop.end_query()


cdef cppclass Optimiser:
    void start(Context* context, Problem* problem) noexcept nogil:
        this.query.start(context, problem)

    void __dealloc__() noexcept nogil:
        del this.search
        del this.warm_start

    bint prepare() noexcept nogil:
        cdef Query* query = &this.query
        cdef Context* context = query.context
        context.error[0] = 0
        context.statistics.queries += 1
        context.stop.begin_query(context.options.poll_interval)
        sort_if_long(query.problem.assumptions)
        sort_if_long(query.hints)
        if query.pool.check_new_constraints(&context.stop):
            return True
        decline(this)
        return False

    void forget_searches() noexcept nogil:
        del this.search
        del this.warm_start
        this.search = NULL
        this.warm_start = NULL
        this.pause.is_open = False
        this.query.pool.reevaluate()
        this.floors.follow_weights(&this.query)

    void renumber(Renumbering* renumbering) noexcept nogil:
        cdef uint32_t conditions = this.floors.conditions.size
        this.query.pool.renumber(renumbering)
        this.query.lemmas.renumber(renumbering, constraint_words(this.query.problem))
        renumbering.apply_to_lits(this.query.hints)
        renumbering.apply_to_lits(this.floors.conditions)
        if this.floors.conditions.size < conditions:
            this.floors.conditional = 0

    Status solve() noexcept nogil:
        cdef Query* query = &this.query
        cdef Context* context = query.context
        cdef bint has_assumptions = query.problem.assumptions.size > 0
        cdef uint64_t began
        this.groundwork.note_changes(query.problem)
        if is_asked_again(&this.pause, query):
            began = context.stop.ticks
            resume(this)
        else:
            lay_groundwork(this)
            began = context.stop.ticks
            answer(this)
        if not has_assumptions:
            this.groundwork.is_done = is_settled(query)
        elif is_settled(query):  # a stopped query is likely to be asked again: leave it be
            this.groundwork.earned += context.stop.ticks - began
        context.statistics.ticks = context.stop.ticks
        query.hints.clear()
        context.stop.end_query()
        return status_of(query)

    void hint(Lit lit) noexcept nogil:
        this.query.hints.push(lit)

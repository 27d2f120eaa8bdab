from ipamir_py.engine.base.context cimport has_failed
from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.problem.query cimport is_settled
from ipamir_py.engine.search.registry cimport create_search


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
    optimiser.search = create_search(&context.options)
    optimiser.search.start(&optimiser.query)
    optimiser.options_version = context.options.version


cdef cppclass Optimiser:
    void start(Context* context, Problem* problem) noexcept nogil:
        this.query.start(context, problem)

    void __dealloc__() noexcept nogil:
        del this.search

    Status solve() noexcept nogil:
        cdef Query* query = &this.query
        cdef Context* context = query.context
        context.error[0] = 0
        context.statistics.queries += 1
        context.stop.begin_query(context.options.poll_interval)
        query.begin()
        query.raise_lower_bound(this.floors.bound_for(query))
        if query.hints.size and not is_settled(query):
            this.warm_start.run(query)
        if is_settled(query):
            context.statistics.queries_without_search += 1
        else:
            choose_search(this)
            this.search.begin()
            this.search.run()
        if has_failed(context):  # what it was doing may be half done
            del this.search
            this.search = NULL
            if context.stop.stopped:  # Ctrl-C in an oracle's callback: the bounds still hold
                context.error[0] = 0
        this.floors.remember(query)
        query.hints.clear()
        query.problem.end_query()
        context.stop.end_query()
        return status_of(query)

    void hint(Lit lit) noexcept nogil:
        this.query.hints.push(lit)

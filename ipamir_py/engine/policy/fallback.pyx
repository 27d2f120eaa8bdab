from ipamir_py.engine.base.literals cimport MAX_VARIABLES
from ipamir_py.engine.base.statistics cimport OLL_METHOD
from ipamir_py.engine.policy.credit cimport run_with_credit
from ipamir_py.engine.policy.registry cimport create_search


cdef inline bint is_running_out_of_numbers(Query* query) noexcept nogil:
    """For definitions. Tests reach this by tolerating no obsolete variables."""
    return query.definitions.forgotten > (
        MAX_VARIABLES // 4 if query.context.options.encoding_slack else 0u)


cdef inline void renumber_definitions(Fallback* fallback) noexcept nogil:
    """From 0, so all must go that has the old numbers."""
    cdef Query* query = fallback.query
    del fallback.chosen
    fallback.chosen = NULL  # in case the next lines throw
    query.lemmas.forget_learnt()
    query.definitions.forget()
    query.definitions.forgotten = 0
    create_search(&query.context.options, &fallback.chosen)
    fallback.chosen.start(query)


cdef cppclass Fallback(Search):
    void __dealloc__() noexcept nogil:
        del this.chosen

    void start(Query* query) noexcept nogil:
        Search.start(query)
        create_search(&query.context.options, &this.chosen)
        this.chosen.start(query)
        this.oll.method_kind = OLL_METHOD
        this.oll.start(query)

    void begin() noexcept nogil:
        this.is_oll_begun = False
        if is_running_out_of_numbers(this.query):
            renumber_definitions(this)
        this.chosen.begin()

    void run() noexcept nogil:
        if not this.chosen.gave_up:
            run_with_credit(this.chosen)
        if not this.chosen.gave_up:
            return
        if not this.is_oll_begun:
            this.is_oll_begun = True
            this.query.context.statistics.fallbacks += 1
            this.oll.begin()
        run_with_credit(&this.oll)

from ipamir_py.engine.policy.registry cimport create_search


cdef cppclass Fallback(Search):
    void __dealloc__() noexcept nogil:
        del this.chosen

    void start(Query* query) noexcept nogil:
        Search.start(query)
        create_search(&query.context.options, &this.chosen)
        this.chosen.start(query)
        this.oll.start(query)

    void begin() noexcept nogil:
        this.is_oll_begun = False
        this.chosen.begin()

    void run() noexcept nogil:
        if not this.chosen.gave_up:
            this.chosen.run()
        if not this.chosen.gave_up:
            return
        if not this.is_oll_begun:
            this.is_oll_begun = True
            this.query.context.statistics.fallbacks += 1
            this.oll.begin()
        this.oll.run()

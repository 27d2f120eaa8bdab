from libc.stdint cimport uint64_t

from ipamir_py.engine.problem.query cimport keep_going


cdef cppclass DescendingSearch(Search):
    void join(DescendingSearch* host) noexcept nogil:
        this.descent = &host.own

    void begin() noexcept nogil:
        if this.descent == NULL:
            this.descent = &this.own
        this.descent.begin(this.query)
        this.is_loaded = False
        this.explored_share = 0

    void run() noexcept nogil:
        cdef uint64_t began = this.query.context.stop.ticks
        if this.descent.user != <void*>this and this.descent.is_held():
            (<DescendingSearch*>this.descent.user).run()
            return
        while keep_going(this.query):
            if not this.is_loaded:
                this.is_loaded = this.load()
            elif this.descent.user != <void*>this:
                this.descent.hand_over(this)
                this.take_over()
            elif this.descent.impose_bound():
                this.descent.solver.explored = this.explored_share
                this.descend()
                if this.is_loaded:
                    this.explored_share = this.descent.solver.explored
        if this.is_loaded and this.descent.user == <void*>this:
            this.descent.held_for += this.query.context.stop.ticks - began
            this.descent.share_hardened()
            this.end_turn()

    double explored() noexcept nogil:
        return this.explored_share

    bint load() noexcept nogil:
        return this.descent.load()

    void take_over() noexcept nogil:
        this.descent.solver.propagator = NULL
        this.descent.solver.bound.looks_ahead = False

    void descend() noexcept nogil:
        this.descent.search(True)

    void end_turn() noexcept nogil:
        pass

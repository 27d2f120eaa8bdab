from ipamir_py.engine.problem.query cimport keep_going

cdef enum:
    FIRST_DEPTH = 40  # it counts as so many conflicts too


cdef inline void descend_and_measure(DescendingSearch* search) noexcept nogil:
    cdef uint64_t conflicts = search.descent.solver.conflicts, depths = search.descent.solver.depths
    cdef double older = search.conflicts // 4 + FIRST_DEPTH
    search.descend()
    if search.is_loaded:
        conflicts = search.descent.solver.conflicts - conflicts
        depths = search.descent.solver.depths - depths
        search.depth = (older * search.depth + depths) / (older + conflicts)
        search.conflicts += conflicts


cdef cppclass DescendingSearch(Search):
    void join(DescendingSearch* host) noexcept nogil:
        this.descent = &host.own

    void begin() noexcept nogil:
        if this.descent == NULL:
            this.descent = &this.own
        this.descent.begin(this.query)
        this.is_loaded = False
        this.conflicts, this.depth = 0, FIRST_DEPTH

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
                descend_and_measure(this)
        if this.is_loaded and this.descent.user == <void*>this:
            this.descent.held_for += this.query.context.stop.ticks - began
            this.descent.share_hardened()
            this.end_turn()

    double tree_depth() noexcept nogil:
        return this.depth if this.conflicts else <double>FIRST_DEPTH

    bint load() noexcept nogil:
        return this.descent.load()

    void take_over() noexcept nogil:
        this.descent.solver.propagator = NULL
        this.descent.solver.bound.looks_ahead = False

    void descend() noexcept nogil:
        this.descent.search(True)

    void end_turn() noexcept nogil:
        pass

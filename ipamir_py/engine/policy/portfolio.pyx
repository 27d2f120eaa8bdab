from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.problem.query cimport is_settled, keep_going

cdef enum:
    LONGEST_TURN = 5000000  # ticks
    SMALLEST_FAIR_SLICE = 1000  # below this every method joins at once, which is for tests


cdef inline double gap_closed(Search* search, Cost lower, Cost upper) noexcept nogil:
    """The part of it, since those were its bounds."""
    cdef Cost gain = max(search.own_bound() - lower, <Cost>0)
    if upper == INFINITE_COST:  # with no solution, guess
        return <double>gain / <double>(2 * gain + lower + 1)
    return <double>(gain + upper - search.query.upper_bound) / <double>max(upper - lower, <Cost>1)


cdef cppclass Portfolio(Search):
    void add_places(uint32_t count) noexcept nogil:
        this.schedule.accounts.grow(count)
        this.methods.grow(count)

    void __dealloc__() noexcept nogil:
        for index in range(this.methods.size):
            del this.methods[index].search

    void start(Query* query) noexcept nogil:
        Search.start(query)
        for method in this.methods:
            method.search.start(query)

    void begin() noexcept nogil:
        cdef Problem* problem = this.query.problem
        # Another method must load the problem again, so it waits until that is a small part.
        this.head_start = this.query.context.options.slice_ticks
        if this.head_start > SMALLEST_FAIR_SLICE:
            this.head_start += 8 * constraint_words(problem) + 40 * <uint64_t>problem.variables

    void run() noexcept nogil:
        while keep_going(this.query):
            for index in range(this.methods.size):
                this.schedule.accounts[index].appetite = this.appetite(index)
            this.give_turn(this.schedule.next_turn(this.head_start))
        if is_settled(this.query):
            this.schedule.credit_win(this.last_method)

    double appetite(uint32_t index) noexcept nogil:
        return this.methods[index].search.promise()

    void give_turn(uint32_t index) noexcept nogil:
        cdef Context* context = this.query.context
        cdef Stop* stop = &context.stop
        cdef Method* method = &this.methods[index]
        cdef uint64_t began = stop.ticks
        cdef uint64_t slice_end = stop.slice_end
        cdef uint64_t turn = context.options.slice_ticks
        if method.query_number != this.query.number:
            method.query_number = this.query.number
            method.spent = 0
            method.pace = FIRST_PACE
            method.search.begin()
        context.statistics.method_switches += index != this.last_method
        this.last_method = index
        turn += min(method.spent // 4, <uint64_t>LONGEST_TURN)
        stop.slice_end = min(slice_end, began + turn)
        lower, upper = method.search.own_bound(), this.query.upper_bound
        method.search.run()
        stop.slice_end = slice_end
        fading = 1 - <double>(stop.ticks - began) / (
            method.spent + this.head_start + stop.ticks - began)
        fading *= fading
        method.pace = method.pace * fading * fading + gap_closed(method.search, lower, upper)
        method.spent += stop.ticks - began
        this.schedule.charge(index, stop.ticks - began + 1)

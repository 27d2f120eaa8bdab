from libc.math cimport INFINITY

from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.policy.credit cimport credit_turn, run_and_observe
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


cdef inline void hear_report(Method* method) noexcept nogil:
    method.gave_up = method.is_begun and method.search.gave_up
    method.tree_depth = method.search.tree_depth() if method.is_begun else INFINITY
    method.prior = method.search.prior()
    method.own_bound = method.search.own_bound() if method.is_begun else 0
    method.is_prepared = method.search.is_prepared()


cdef cppclass Portfolio(Search):
    void add_places(uint32_t count) noexcept nogil:
        this.schedule.accounts.grow(count)
        this.methods.grow(count)

    void __dealloc__() noexcept nogil:
        for index in range(this.methods.size):
            del this.methods[index].search

    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.longest_turn = LONGEST_TURN
        for method in this.methods:
            if method.search.query == NULL:
                method.search.start(query)

    void begin() noexcept nogil:
        cdef Problem* problem = this.query.problem
        this.last_prover = NONE
        # Another method must load the problem again, so it waits until that is a small part.
        this.head_start = this.query.context.options.slice_ticks
        if this.head_start > SMALLEST_FAIR_SLICE:
            this.head_start += 8 * constraint_words(problem) + 40 * <uint64_t>problem.variables
        for index in range(this.methods.size):
            method = &this.methods[index]
            method.is_begun = False
            method.spent = method.spent_at_solution = 0
            method.progress_rate = 0
            hear_report(method)

    void run() noexcept nogil:
        cdef Turn turn
        while keep_going(this.query):
            this.update_shares()
            turn = this.grant_turn(this.schedule.next_turn(this.head_start, 0))
            this.take_turn(&turn)
            this.record_turn(&turn)
        if is_settled(this.query):
            this.schedule.credit_win(this.last_method, this.last_prover)

    double base_share(uint32_t index) noexcept nogil:
        return this.methods[index].prior

    void update_shares() noexcept nogil:
        for index in range(this.methods.size):
            this.schedule.accounts[index].base_share = this.base_share(index)

    Turn grant_turn(uint32_t index) noexcept nogil:
        cdef Method* method = &this.methods[index]
        cdef bint is_first = not method.is_begun
        method.is_begun = True
        return Turn(index, is_first, this.query.context.options.slice_ticks
                    + min(method.spent // 4, this.longest_turn), 0, TurnResult(0, False, False))

    void take_turn(Turn* turn) noexcept nogil:
        cdef Search* search = this.methods[turn.method].search
        cdef Stop* stop = &search.query.context.stop
        cdef uint64_t began = stop.ticks
        cdef uint64_t slice_end = stop.slice_end
        if turn.is_first:
            search.begin()
        stop.slice_end = began + turn.ticks
        if not search.query.has_soft_slice:
            stop.slice_end = min(slice_end, stop.slice_end)
        lower, upper = search.own_bound(), search.query.upper_bound
        turn.result = run_and_observe(search)
        stop.slice_end = slice_end
        turn.ticks = stop.ticks - began
        turn.gap_closed = gap_closed(search, lower, upper)
        turn.result.ticks = turn.ticks

    void record_turn(Turn* turn) noexcept nogil:
        cdef Method* method = &this.methods[turn.method]
        cdef double fading = 1 - <double>turn.ticks / (method.spent + this.head_start + turn.ticks)
        fading *= fading
        method.progress_rate = method.progress_rate * fading * fading + turn.gap_closed
        method.spent += turn.ticks
        if turn.result.found_solution:
            method.spent_at_solution = method.spent
        hear_report(method)
        credit_turn(this.query.context, method.search.method_kind, turn.result)
        this.schedule.charge(turn.method, turn.ticks + 1)
        method.search.query.context.statistics.method_switches += turn.method != this.last_method
        if turn.result.raised_bound:
            this.last_prover = turn.method
        this.last_method = turn.method

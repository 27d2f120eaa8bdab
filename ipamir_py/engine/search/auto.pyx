from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.search.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.search.compile cimport Compile
from ipamir_py.engine.search.covering cimport Covering
from ipamir_py.engine.search.ihs cimport Ihs
from ipamir_py.engine.search.local_search cimport LocalSearch
from ipamir_py.engine.search.oll cimport Oll
from ipamir_py.engine.search.simplex cimport Simplex

cdef enum:  # between equal clocks, the earlier goes first
    OLL
    COVERING
    SIMPLEX
    BRANCH_AND_BOUND
    LOCAL_SEARCH
    COMPILE
    HITTING_SETS
    METHODS

cdef enum:
    LONGEST_TURN = 5000000  # ticks
    STALL = 4  # head starts
    SMALLEST_FAIR_SLICE = 1000  # below this every method joins at once, which is for tests
    SHORTEST_LOOP = 2  # refinements
    DEEPEST_COVER = 24  # soft literals that an optimum pays for
    MOST_COVERING_SOFTS = 10000
    MOST_SIMPLEX_SOFTS = 1500
    LARGEST_WALK = 1 << 21  # words of clauses, which each walk copies twice
    LARGEST_PROGRAM = 500000  # words of clauses
    COMPILE_PROBATION = 2000000  # ticks


cdef inline bint has_stalled(Auto* policy) noexcept nogil:
    cdef Method* method = &policy.methods[<int>OLL]
    return method.query_number == policy.query.number and method.spent > STALL * policy.head_start


cdef inline bint is_gap_wide(Query* query) noexcept nogil:
    return query.upper_bound != INFINITE_COST and 100 * query.lower_bound < 97 * query.upper_bound


cdef inline bint suits_covering(Auto* policy) noexcept nogil:
    cdef Method* method = &policy.methods[<int>COVERING]
    return (policy.has_own_oracle and policy.habits.refinements >= SHORTEST_LOOP
            and not (method.query_number == policy.query.number and method.search.gave_up)
            and policy.query.problem.softs.size <= MOST_COVERING_SOFTS
            and policy.query.lower_bound <= <Cost>policy.habits.lightest * DEEPEST_COVER)


cdef inline bint has_covering_stalled(Auto* policy) noexcept nogil:
    cdef Method* method = &policy.methods[<int>COVERING]
    return method.query_number == policy.query.number and method.spent > (
        100 * policy.query.context.options.slice_ticks + policy.head_start)


cdef inline double branching_appetite(Auto* policy) noexcept nogil:
    if policy.query.upper_bound == INFINITE_COST:  # it would only repeat OLL's search
        return 0
    if not is_gap_wide(policy.query):
        return 0.25
    return 1 if has_stalled(policy) else 0.5


cdef inline double simplex_appetite(Auto* policy) noexcept nogil:
    """It sees most where it has found a totalizer, which clause learning sees least through."""
    cdef Simplex* search = <Simplex*>policy.methods[<int>SIMPLEX].search
    if policy.query.problem.softs.size > MOST_SIMPLEX_SOFTS:
        return 0
    return 4 if search.state != NULL and search.state.outline.counts.size else 0.4


cdef inline double compile_appetite(Auto* policy) noexcept nogil:
    cdef Compile* search = <Compile*>policy.methods[<int>COMPILE].search
    cdef uint64_t ticks = policy.query.context.stop.ticks
    if ticks - policy.habits.ticks_at_last_clause < STALL * policy.head_start:
        return 0
    if search.has_circuit and not search.is_outdated:
        return 1
    # It soon gives up on a formula that does not fall apart, so staying is a good sign.
    return 8 if policy.schedule.accounts[<int>COMPILE].ticks > COMPILE_PROBATION else 0.4


cdef inline double hitting_appetite(Auto* policy) noexcept nogil:
    """For what is nearly an integer program, and too large for `simplex`."""
    cdef Problem* problem = policy.query.problem
    if (problem.softs.size <= MOST_SIMPLEX_SOFTS or 10 * <uint64_t>problem.softs.size
            < 9 * <uint64_t>problem.variables or problem.clauses.size > LARGEST_PROGRAM):
        return 0
    return 0.5 if has_stalled(policy) or policy.schedule.accounts[<int>HITTING_SETS].wins else 0


cdef cppclass Auto(Search):
    void __dealloc__() noexcept nogil:
        for index in range(this.methods.size):
            del this.methods[index].search

    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.has_own_oracle = query.context.options.equals("sat", "builtin")
        this.methods.grow(METHODS)
        this.schedule.accounts.grow(METHODS)
        this.methods[<int>OLL].search = create[Oll]()
        this.methods[<int>COVERING].search = create[Covering]()
        this.methods[<int>SIMPLEX].search = create[Simplex]()
        this.methods[<int>BRANCH_AND_BOUND].search = create[BranchAndBound]()
        this.methods[<int>LOCAL_SEARCH].search = create[LocalSearch]()
        this.methods[<int>COMPILE].search = create[Compile]()
        this.methods[<int>HITTING_SETS].search = create[Ihs]()
        for method in this.methods:
            method.search.start(query)

    void begin() noexcept nogil:
        cdef Problem* problem = this.query.problem
        if this.habits.observe(this.query):
            this.schedule.accounts[<int>COMPILE].ticks = 0
        # Another method must load the problem again, so it waits until that is a small part.
        this.head_start = this.query.context.options.slice_ticks
        if this.head_start > SMALLEST_FAIR_SLICE:
            this.head_start += 8 * <uint64_t>problem.clauses.size + 40 * <uint64_t>problem.variables

    void run() noexcept nogil:
        while keep_going(this.query):
            for index in range(METHODS):
                this.schedule.accounts[index].appetite = this.appetite(index)
            this.give_turn(this.schedule.next_turn(this.head_start))
        if is_settled(this.query):
            this.schedule.credit_win(this.last_method)

    double appetite(uint32_t index) noexcept nogil:
        cdef Method method = this.methods[index]
        cdef Problem* problem = this.query.problem
        if method.query_number == this.query.number and method.search.gave_up:
            return 0
        if suits_covering(this):
            # Alone: another method's optimum would draw a weaker clause from the caller.
            return 1 if index == COVERING or (index == OLL and has_covering_stalled(this)) else 0
        if index == OLL:
            return 0.5 if has_stalled(this) and is_gap_wide(this.query) else 1
        if not this.has_own_oracle or this.query.context.stop.ticks <= this.head_start:
            return 0
        if index == SIMPLEX:
            return simplex_appetite(this)
        if index == BRANCH_AND_BOUND:
            return branching_appetite(this)
        if index == LOCAL_SEARCH:
            return 0.1 if problem.clauses.size < LARGEST_WALK else 0
        if index == COMPILE:
            return compile_appetite(this)
        return hitting_appetite(this) if index == HITTING_SETS else 0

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
            method.search.begin()
        context.statistics.method_switches += index != this.last_method
        this.last_method = index
        turn += min(method.spent // 4, <uint64_t>LONGEST_TURN)
        stop.slice_end = min(slice_end, began + turn)
        method.search.run()
        stop.slice_end = slice_end
        method.spent += stop.ticks - began
        this.schedule.charge(index, stop.ticks - began + 1)

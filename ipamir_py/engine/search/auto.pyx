from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport INFINITE_COST
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.base.tune cimport tune
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport is_settled, keep_going
from ipamir_py.engine.search.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.search.compile cimport Compile
from ipamir_py.engine.search.local_search cimport LocalSearch
from ipamir_py.engine.search.oll cimport Oll

cdef enum:
    OLL
    BRANCH_AND_BOUND
    LOCAL_SEARCH
    COMPILE
    FLAT_OLL
    METHODS

cdef enum:
    LARGEST_WALK = 1 << 21  # words of clauses; setting up a walk cannot be interrupted
    LONGEST_TURN = 5000000  # ticks


cdef inline uint64_t loading_ticks(Problem* problem) noexcept nogil:
    return 4 * <uint64_t>problem.clauses.size + 20 * <uint64_t>problem.variables


cdef inline double compile_appetite(Auto* policy, uint64_t head_start) noexcept nogil:
    cdef Compile* search = <Compile*>policy.methods[<int>COMPILE].search
    if policy.query.context.stop.ticks - policy.ticks_at_last_clause < tune("CHEAD", 4) * head_start:
        return 0
    if search.has_circuit and not search.is_outdated:
        return 1
    # It soon gives up on a formula that does not fall apart, so staying is a good sign.
    return 4 if policy.schedule.accounts[<int>COMPILE].ticks > 2e6 else 0.4


cdef inline bint has_stalled(Auto* policy, uint64_t head_start) noexcept nogil:
    cdef Method* method = &policy.methods[<int>OLL]
    return method.query_number == policy.query.number and method.spent > 4 * head_start


cdef inline double flat_appetite(Auto* policy, uint64_t head_start) noexcept nogil:
    """Strata can hide the simplest cores, so OLL without them joins once OLL has stalled."""
    cdef Oll* search = <Oll*>policy.methods[<int>OLL].search
    if search.state == NULL or search.state.ledger.residual.heaviest < 64:
        return 0
    if policy.schedule.accounts[<int>FLAT_OLL].wins > 0.5:
        return 1
    if not has_stalled(policy, head_start):
        return 0
    return 0.25 if policy.query.lower_bound > 0.9 * policy.query.upper_bound else 0.05


cdef cppclass Auto(Search):
    void __dealloc__() noexcept nogil:
        for index in range(this.methods.size):
            del this.methods[index].search

    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.methods.grow(METHODS)
        this.schedule.accounts.grow(METHODS)
        this.methods[<int>OLL].search = create[Oll]()
        this.methods[<int>BRANCH_AND_BOUND].search = create[BranchAndBound]()
        this.methods[<int>LOCAL_SEARCH].search = create[LocalSearch]()
        this.methods[<int>COMPILE].search = create[Compile]()
        this.methods[<int>FLAT_OLL].search = create[Oll]()
        (<Oll*>this.methods[<int>FLAT_OLL].search).is_flat = True
        for method in this.methods:
            method.search.start(query)

    void begin() noexcept nogil:
        if this.clause_count != this.query.problem.clause_count or this.queries == 0:
            this.clause_count = this.query.problem.clause_count
            this.ticks_at_last_clause = this.query.context.stop.ticks
            this.schedule.accounts[<int>COMPILE].ticks = 0
        this.queries += 1

    void run() noexcept nogil:
        while keep_going(this.query):
            this.set_appetites()
            this.give_turn(this.schedule.next_turn())
        if is_settled(this.query):
            this.schedule.credit_win(this.last_method)

    void set_appetites() noexcept nogil:
        cdef Context* context = this.query.context
        cdef Problem* problem = this.query.problem
        cdef double[<int>METHODS] appetites = [1, 0, 0, 0, 0]
        # Another method must load the problem again, so it waits until that is a small part.
        cdef uint64_t head_start = context.options.slice_ticks
        if context.options.slice_ticks > 1000:
            head_start += tune("HEAD", 2) * loading_ticks(problem)
        if context.stop.ticks > head_start and context.options.equals("sat", "builtin"):
            appetites[<int>BRANCH_AND_BOUND] = 0.5
            if this.query.upper_bound == INFINITE_COST:  # it would repeat OLL's search
                appetites[<int>BRANCH_AND_BOUND] = 0
            elif this.query.lower_bound > 0.97 * this.query.upper_bound:
                appetites[<int>BRANCH_AND_BOUND] = 0.25
            elif has_stalled(this, head_start):
                appetites[<int>BRANCH_AND_BOUND] = 1
                appetites[<int>OLL] = 0.5
            appetites[<int>COMPILE] = compile_appetite(this, head_start) * tune("ACO", 1)
            if problem.clauses.size < LARGEST_WALK:
                appetites[<int>LOCAL_SEARCH] = tune("ALS", 10) / 100.0
        appetites[<int>FLAT_OLL] = flat_appetite(this, head_start)
        for index in range(METHODS):
            method = this.methods[index]
            if method.query_number == this.query.number and method.search.gave_up:
                appetites[index] = 0
            this.schedule.accounts[index].appetite = appetites[index]

    void give_turn(uint32_t index) noexcept nogil:
        cdef Context* context = this.query.context
        cdef Stop* stop = &context.stop
        cdef Method* method = &this.methods[index]
        cdef uint64_t began = stop.ticks
        cdef uint64_t slice_end = stop.slice_end
        cdef uint64_t least = context.options.slice_ticks
        if method.query_number != this.query.number:
            method.query_number = this.query.number
            method.spent = 0
            method.search.begin()
        context.statistics.method_switches += index != this.last_method
        this.last_method = index
        stop.slice_end = min(slice_end,
                             began + least + min(method.spent // 4, <uint64_t>LONGEST_TURN))
        method.search.run()
        stop.slice_end = slice_end
        method.spent += stop.ticks - began
        this.schedule.charge(index, stop.ticks - began + 1)

from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.methods.branch_and_bound.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.methods.branch_and_bound.branch_and_cut cimport BranchAndCut
from ipamir_py.engine.methods.compile.compile cimport Compile
from ipamir_py.engine.methods.covering.covering cimport Covering
from ipamir_py.engine.methods.linear_search.linear_su cimport LinearSatUnsat
from ipamir_py.engine.methods.local_search.local_search cimport LocalSearch
from ipamir_py.engine.methods.oll.oll cimport Oll
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.portfolio cimport FIRST_PACE, Method
from ipamir_py.engine.policy.schedule cimport INSISTENT
from ipamir_py.engine.sat.factory cimport uses_builtin_oracle

cdef enum:  # between equal clocks, the earlier goes first
    OLL
    COVERING
    BRANCH_AND_CUT
    BRANCH_AND_BOUND
    LINEAR_SEARCH
    LOCAL_SEARCH
    COMPILE
    METHODS

cdef enum:
    STALL = 4  # head starts
    SHORTEST_LOOP = 2  # queries
    DEEPEST_COVER = 24  # soft literals that an optimum pays for
    COMPILE_PROBATION = 2000000  # ticks beyond a head start


cdef inline bint is_gap_wide(Query* query) noexcept nogil:
    return query.upper_bound != INFINITE_COST and 100 * query.lower_bound < 97 * query.upper_bound


cdef inline bint suits_covering(Auto* policy) noexcept nogil:
    cdef Method* method = &policy.methods[<int>COVERING]
    return (policy.has_own_oracle and policy.habits.blockings >= SHORTEST_LOOP
            and not (method.query_number == policy.query.number and method.search.gave_up)
            and policy.query.lower_bound <= <Cost>policy.habits.lightest * DEEPEST_COVER)


cdef inline bint has_covering_stalled(Auto* policy) noexcept nogil:
    cdef Method* method = &policy.methods[<int>COVERING]
    return method.query_number == policy.query.number and method.spent > (
        100 * policy.query.context.options.slice_ticks + policy.head_start)


cdef inline double pace_of(Auto* policy, uint32_t index) noexcept nogil:
    cdef Method* method = &policy.methods[index]
    return method.pace if method.query_number == policy.query.number else FIRST_PACE


cdef inline double descent_appetite(Auto* policy, uint32_t index) noexcept nogil:
    """Of a search from above, which raises no lower bound until it ends."""
    cdef Method* method = &policy.methods[index]
    cdef double explored = 0
    if policy.query.upper_bound == INFINITE_COST:  # it would only repeat OLL's search
        return 0
    if method.query_number == policy.query.number:
        explored = method.search.explored()
    return min(1.0, 0.05 + pace_of(policy, index) + explored / 8) * (
        1 if is_gap_wide(policy.query) else 0.5)


cdef inline double cutting_appetite(Auto* policy) noexcept nogil:
    cdef Search* search = policy.methods[<int>BRANCH_AND_CUT].search
    cdef double promise = search.promise()
    if 3 * search.own_bound() >= 2 * policy.query.lower_bound:
        return promise
    # The root's bound may rise only with its last rows, so a slow pace is not the last word.
    return min(promise, max(0.25, 3 * promise * pace_of(policy, BRANCH_AND_CUT)))


cdef inline double compile_appetite(Auto* policy) noexcept nogil:
    cdef Search* search = policy.methods[<int>COMPILE].search
    cdef uint64_t ticks = policy.query.context.stop.ticks
    if ticks - policy.habits.ticks_at_last_clause < STALL * policy.head_start:
        return 0
    if search.is_prepared():
        return 1
    # It soon gives up on a formula that does not fall apart, so staying is a good sign.
    if (policy.schedule.accounts[<int>COMPILE].ticks > COMPILE_PROBATION + policy.head_start
            and policy.query.problem.rows.count == 0):  # their encodings hardly fall apart
        return INSISTENT
    return search.promise()


cdef cppclass Auto(Portfolio):
    void start(Query* query) noexcept nogil:
        cdef Compile* compiler
        this.has_own_oracle = uses_builtin_oracle(query.context)
        this.add_places(METHODS)
        this.methods[<int>OLL].search = create[Oll]()
        this.methods[<int>COVERING].search = create[Covering]()
        this.methods[<int>BRANCH_AND_CUT].search = create[BranchAndCut]()
        this.methods[<int>BRANCH_AND_BOUND].search = create[BranchAndBound]()
        this.methods[<int>LINEAR_SEARCH].search = create[LinearSatUnsat]()
        this.methods[<int>LOCAL_SEARCH].search = create[LocalSearch]()
        compiler = create[Compile]()
        compiler.is_impatient = True
        this.methods[<int>COMPILE].search = compiler
        Portfolio.start(query)

    void begin() noexcept nogil:
        if this.habits.observe(this.query):
            this.schedule.accounts[<int>COMPILE].ticks = 0
        Portfolio.begin()

    double appetite(uint32_t index) noexcept nogil:
        cdef Method method = this.methods[index]
        if method.query_number == this.query.number and method.search.gave_up:
            return 0
        if suits_covering(this) and this.habits.refinements >= SHORTEST_LOOP:
            # Alone: another method's optimum would draw a weaker clause from the caller.
            return 1 if index == COVERING or (index == OLL and has_covering_stalled(this)) else 0
        if index == OLL:
            return min(1.0, (0.2 if is_gap_wide(this.query) else 0.5) + 3 * pace_of(this, OLL))
        if not this.has_own_oracle or this.query.context.stop.ticks <= this.head_start:
            return 0
        if index == COVERING:
            return suits_covering(this)
        if index == BRANCH_AND_CUT:
            return cutting_appetite(this)
        if index == LINEAR_SEARCH:
            return descent_appetite(this, index) / 2
        if index == BRANCH_AND_BOUND:
            return descent_appetite(this, index)
        if index == LOCAL_SEARCH:
            return min(0.03 + pace_of(this, index) / 3, 0.25)
        if index == COMPILE:
            return compile_appetite(this)
        return 0

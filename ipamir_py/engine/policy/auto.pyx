from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.methods.branch_and_bound.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.methods.branch_and_bound.branch_and_cut cimport BranchAndCut
from ipamir_py.engine.methods.compile.compile cimport Compile
from ipamir_py.engine.methods.covering.covering cimport Covering
from ipamir_py.engine.methods.local_search.local_search cimport LocalSearch
from ipamir_py.engine.methods.oll.oll cimport Oll
from ipamir_py.engine.policy.portfolio cimport Method
from ipamir_py.engine.policy.schedule cimport INSISTENT
from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.sat.factory cimport uses_builtin_oracle

cdef enum:  # between equal clocks, the earlier goes first
    OLL
    COVERING
    BRANCH_AND_CUT
    BRANCH_AND_BOUND
    LOCAL_SEARCH
    COMPILE
    METHODS

cdef enum:
    STALL = 4  # head starts
    SHORTEST_LOOP = 2  # refinements
    DEEPEST_COVER = 24  # soft literals that an optimum pays for
    MOST_COVERING_SOFTS = 10000
    LARGEST_WALK = 1 << 21  # words of clauses, which each walk copies twice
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
            and policy.query.problem.soft_count <= MOST_COVERING_SOFTS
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


cdef inline double compile_appetite(Auto* policy) noexcept nogil:
    cdef uint64_t ticks = policy.query.context.stop.ticks
    if ticks - policy.habits.ticks_at_last_clause < STALL * policy.head_start:
        return 0
    if policy.methods[<int>COMPILE].search.is_prepared():
        return 1
    # It soon gives up on a formula that does not fall apart, so staying is a good sign.
    if (policy.schedule.accounts[<int>COMPILE].ticks > COMPILE_PROBATION
            and policy.query.problem.rows.count == 0):  # their encodings hardly fall apart
        return INSISTENT
    return 0.4


cdef cppclass Auto(Portfolio):
    void start(Query* query) noexcept nogil:
        cdef Compile* compiler
        this.has_own_oracle = uses_builtin_oracle(query.context)
        this.add_places(METHODS)
        this.methods[<int>OLL].search = create[Oll]()
        this.methods[<int>COVERING].search = create[Covering]()
        this.methods[<int>BRANCH_AND_CUT].search = create[BranchAndCut]()
        this.methods[<int>BRANCH_AND_BOUND].search = create[BranchAndBound]()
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
        if index == BRANCH_AND_CUT:
            return method.search.promise()
        if index == BRANCH_AND_BOUND:
            return branching_appetite(this)
        if index == LOCAL_SEARCH:
            return 0.1 if constraint_words(problem) < LARGEST_WALK else 0
        if index == COMPILE:
            return compile_appetite(this)
        return 0

from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.base.stop cimport time_used
from ipamir_py.engine.methods.branch_and_bound.descending cimport DescendingSearch
from ipamir_py.engine.methods.compile.compile cimport Compile
from ipamir_py.engine.methods.oll.oll cimport Oll
from ipamir_py.engine.policy.methods cimport create_method
from ipamir_py.engine.policy.portfolio cimport Method
from ipamir_py.engine.policy.schedule cimport INSISTENT
from ipamir_py.engine.sat.factory cimport uses_builtin_oracle

cdef enum:
    STALL = 4  # head starts
    SHORTEST_LOOP = 2  # queries
    DEEPEST_COVER = 24  # soft literals that an optimum pays for
    COMPILE_PROBATION = 2000000  # ticks beyond a head start


cdef inline bint is_gap_wide(Query* query) noexcept nogil:
    return query.upper_bound != INFINITE_COST and 100 * query.lower_bound < 97 * query.upper_bound


cdef inline bint suits_covering(Auto* policy) noexcept nogil:
    return (policy.has_own_oracle and policy.workload.blockings >= SHORTEST_LOOP
            and not policy.methods[<int>COVERING].gave_up
            and policy.query.lower_bound <= <Cost>policy.workload.lightest * DEEPEST_COVER)


cdef inline bint has_covering_stalled(Auto* policy) noexcept nogil:
    return policy.methods[<int>COVERING].spent > (
        100 * policy.query.context.options.slice_ticks + policy.head_start)


cdef inline double descent_share(Auto* policy, Method* method) noexcept nogil:
    """Of a search from above, which raises no lower bound until it ends."""
    if policy.query.upper_bound == INFINITE_COST:  # it would only repeat OLL's search
        return 0
    return min(1.0, 0.05 + method.progress_rate + method.explored / 8) * (
        1 if is_gap_wide(policy.query) else 0.5)


cdef inline double cutting_share(Auto* policy, Method* method) noexcept nogil:
    if 3 * method.own_bound >= 2 * policy.query.lower_bound:
        return method.prior
    # The root's bound may rise only with its last rows, so a slow rate is not the last word.
    return min(method.prior, max(0.25, 3 * method.prior * method.progress_rate))


cdef inline double deadline_factor(Auto* policy) noexcept nogil:
    """Rises from a tenth of the time limit on, since the proof may not end."""
    cdef double lateness = max(0.0, 2 * time_used(&policy.query.context.stop) - 0.2)
    cdef double proving = 0
    if is_gap_wide(policy.query):
        for method in range(<int>LOCAL_SEARCH):
            proving += policy.schedule.accounts[method].base_share
    return lateness * lateness * max(1.0, proving)


cdef inline double improving_share(Auto* policy, Method* method) noexcept nogil:
    """Of a search that proves nothing. It is fresh if it found a better solution of late."""
    cdef double freshness = <double>method.spent_at_solution / (method.spent + 1)
    return (min(0.03 + method.progress_rate / 3, 0.25) + freshness * freshness / 2
            + deadline_factor(policy) * (0.25 + 6 * freshness))


cdef inline double compile_share(Auto* policy, Method* method) noexcept nogil:
    cdef uint64_t ticks = policy.query.context.stop.ticks
    if ticks - policy.workload.ticks_at_last_clause < STALL * policy.head_start:
        return 0
    if method.is_prepared:
        return 1
    # It soon gives up on a formula that does not fall apart, so staying is a good sign.
    if (policy.schedule.accounts[<int>COMPILE].ticks > COMPILE_PROBATION + policy.head_start
            and policy.query.problem.rows.count == 0):  # their encodings hardly fall apart
        return INSISTENT
    return method.prior


cdef inline DescendingSearch* descending(Auto* policy, Role role) noexcept nogil:
    return <DescendingSearch*>policy.methods[<int>role].search


cdef inline const char* name_of(Role role) noexcept nogil:
    cdef (const char*)[8] names = ["oll", "covering", "branch-and-cut", "look-ahead",
                                   "encoded-descent", "local-search", "neighbourhoods", "compile"]
    return names[<int>role]


cdef cppclass Auto(Portfolio):
    void start(Query* query) noexcept nogil:
        this.query = query
        this.has_own_oracle = uses_builtin_oracle(query.context)
        this.enlist_all()
        (<Oll*>this.methods[<int>OLL].search).publishes = True
        (<Compile*>this.methods[<int>COMPILE].search).is_impatient = True
        if descending(this, BRANCH_AND_BOUND).query == NULL:  # or it has a worker, like the others
            descending(this, BRANCH_AND_CUT).join(descending(this, BRANCH_AND_BOUND))
            descending(this, ENCODED_DESCENT).join(descending(this, BRANCH_AND_BOUND))
        Portfolio.start(query)

    void enlist(Role role) noexcept nogil:
        this.roles.push(role)
        this.add_places(this.roles.size)
        create_method(name_of(role), &this.methods.last().search)

    void enlist_all() noexcept nogil:
        for role in range(<int>ROLES):
            this.enlist(<Role>role)

    void begin() noexcept nogil:
        if this.workload.observe(this.query):
            this.schedule.accounts[<int>COMPILE].ticks = 0
        Portfolio.begin()

    double base_share(uint32_t index) noexcept nogil:
        cdef Method* method = &this.methods[index]
        cdef Role role = this.roles[index]
        if method.gave_up:
            return 0
        if suits_covering(this) and this.workload.refinements >= SHORTEST_LOOP:
            # Alone: another method's optimum would draw a weaker clause from the caller.
            return 1 if role == COVERING or (role == OLL and has_covering_stalled(this)) else 0
        if role == OLL:
            return min(1.0, (0.2 if is_gap_wide(this.query) else 0.5) + 3 * method.progress_rate)
        if not this.has_own_oracle or this.query.context.stop.ticks <= this.head_start:
            return 0
        if role == COVERING:
            return suits_covering(this)
        if role == BRANCH_AND_CUT:
            return cutting_share(this, method)
        if role == ENCODED_DESCENT:
            return descent_share(this, method) / 2
        if role == BRANCH_AND_BOUND:
            return descent_share(this, method)
        if role == COMPILE:
            return compile_share(this, method)
        return improving_share(this, method)

from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.methods.branch_and_bound.descending cimport DescendingSearch
from ipamir_py.engine.methods.compile.compile cimport Compile, usual_prior
from ipamir_py.engine.methods.oll.oll cimport Oll
from ipamir_py.engine.policy.methods cimport create_method
from ipamir_py.engine.policy.portfolio cimport Method
from ipamir_py.engine.policy.schedule cimport INSISTENT
from ipamir_py.engine.policy.shares cimport chance_to_improve, chance_to_prove, favour_leader
from ipamir_py.engine.sat.factory cimport uses_builtin_oracle

cdef enum:
    STALL = 4  # head starts
    SHORTEST_LOOP = 2  # queries
    DEEPEST_COVER = 24  # soft literals that an optimum pays for


cdef inline bint suits_covering(Auto* policy) noexcept nogil:
    return (policy.has_own_oracle and policy.workload.blockings >= SHORTEST_LOOP
            and not policy.methods[<int>COVERING].gave_up
            and policy.query.lower_bound <= <Cost>policy.workload.lightest * DEEPEST_COVER)


cdef inline bint has_covering_stalled(Auto* policy) noexcept nogil:
    return policy.methods[<int>COVERING].spent > (
        100 * policy.query.context.options.slice_ticks + policy.head_start)


cdef inline double proving_share(Auto* policy) noexcept nogil:
    cdef double total = 0
    for role in range(<int>LOCAL_SEARCH):
        total += policy.schedule.accounts[role].base_share
    return total


cdef inline double compile_share(Auto* policy, Method* method) noexcept nogil:
    cdef uint64_t ticks = policy.query.context.stop.ticks
    if (ticks - policy.workload.ticks_at_last_clause < STALL * policy.head_start
            or policy.query.upper_bound == INFINITE_COST):  # it would only look for a solution
        return 0
    if method.is_prepared:
        return 1
    if policy.query.problem.rows.count:  # their encodings hardly fall apart
        return min(method.prior, usual_prior()) / 4
    return min(method.prior, <double>INSISTENT)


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

    void update_shares() noexcept nogil:
        Portfolio.update_shares()
        favour_leader(this, LOCAL_SEARCH)

    double base_share(uint32_t index) noexcept nogil:
        cdef Method* method = &this.methods[index]
        cdef Role role = this.roles[index]
        if method.gave_up:
            return 0
        if suits_covering(this) and this.workload.refinements >= SHORTEST_LOOP:
            # Alone: another method's optimum would draw a weaker clause from the caller.
            return 1 if role == COVERING or (role == OLL and has_covering_stalled(this)) else 0
        if role != OLL and (not this.has_own_oracle
                            or this.query.context.stop.ticks <= this.head_start):
            return 0
        if role == COVERING:
            return suits_covering(this)
        if role == COMPILE:
            return compile_share(this, method)
        if role >= LOCAL_SEARCH:
            return chance_to_improve(this, method, proving_share(this))
        if role <= BRANCH_AND_CUT:
            return chance_to_prove(this, method)
        if this.query.upper_bound == INFINITE_COST:  # a descent would only repeat OLL's search
            return 0
        # Each descent also gains from the other's turns.
        return (0.6 if role == BRANCH_AND_BOUND else 0.3) * chance_to_prove(this, method)

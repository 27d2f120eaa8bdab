from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.cores.workspace cimport outer
from ipamir_py.engine.problem.problem cimport Problem

cdef enum:
    SPARE_LEAST_WANTED
    PAY_MOST_WANTED
    AT_RANDOM
    RULES

cdef enum:
    SHORTEST_CUT = 12
    WORK_PER_LITERAL = 128  # of the new clause, so that a query's cost follows the change


cdef inline uint32_t count_demand(Variety* variety, Problem* problem) noexcept nogil:
    """Returns the average size of the new clauses."""
    cdef uint32_t words = problem.clauses.size - variety.clause_cursor
    cdef uint32_t count = 0
    cdef Lit* clause = problem.clauses.data + variety.clause_cursor
    if words == 0:
        return 0
    variety.demand.grow(problem.weights.size)
    while clause != problem.clauses.end():
        count += 1
        for index in range(1, clause[0] + 1):
            variety.demand[clause[index]] += 1
        clause += clause[0] + 1
    variety.clause_cursor = problem.clauses.size
    return words // count - 1


cdef inline uint64_t appeal(Variety* variety, Lit lit) noexcept nogil:
    """A soft literal is a good one to pay if new clauses ask for it and never for its opposite."""
    return (<uint64_t>(variety.demand[lit] + 1) << 16) // (1 + 100ULL * variety.demand[negate(lit)])


cdef cppclass Variety:
    void steer(Workspace* workspace, Vec[Lit]& softs) noexcept nogil:
        cdef Problem* problem = workspace.query.problem
        cdef uint64_t rule = workspace.query.number % RULES
        cdef Vec[Ranked] order
        cdef Vec[Lit] decisions
        cdef uint64_t key
        if this.clause_cursor == 0:
            this.clause_cursor = problem.clauses.size
            this.random_state = workspace.query.context.options.seed
        if count_demand(this, problem) < SHORTEST_CUT + softs.size // WORK_PER_LITERAL:
            return
        for lit in softs:
            if outer(workspace, lit) != NONE:
                key = 1024 + random_below(&this.random_state, 1024)
                if rule != AT_RANDOM:
                    key *= appeal(this, outer(workspace, lit))
                order.push(ranked(~key if rule == PAY_MOST_WANTED else key, lit))
        order.sort()
        for index in range(order.size):
            lit = order[index].item
            decisions.push(lit if rule == PAY_MOST_WANTED else negate(lit))
        workspace.oracle.suggest(decisions)
        workspace.query.context.stop.ticks += 8 * softs.size

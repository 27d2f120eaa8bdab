from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.refinement cimport refinement_length
from ipamir_py.engine.wrapper.wrapper cimport external

cdef enum:
    SPARE_LEAST_WANTED
    PAY_MOST_WANTED
    AT_RANDOM
    RULES

cdef enum:
    WORK_PER_LITERAL = 128  # of the new clause, so that a query's cost follows the change


cdef inline void count_demand(Diversification* state, Problem* problem) noexcept nogil:
    if state.clause_cursor < problem.clauses.words:
        state.demand.grow(problem.weights.size)
    for clause in problem.clauses.since(state.clause_cursor):
        for lit in clause:
            state.demand[lit] += 1
    state.clause_cursor = problem.clauses.words


cdef inline uint64_t appeal(Diversification* state, Lit lit) noexcept nogil:
    """A soft literal is a good one to pay if new clauses ask for it and never for its opposite."""
    return (<uint64_t>(state.demand[lit] + 1) << 16) // (1 + 100ULL * state.demand[negate(lit)])


cdef cppclass Diversification:
    void steer(OracleWrapper* wrapper, Vec[Lit]& softs) noexcept nogil:
        cdef Problem* problem = wrapper.query.problem
        cdef uint64_t rule = wrapper.query.number % RULES
        cdef Vec[Ranked] order
        cdef Vec[Lit] decisions
        cdef uint64_t key
        cdef uint32_t length
        if this.clause_cursor == 0:
            this.clause_cursor = problem.clauses.words
            this.random_state = wrapper.query.context.options.seed
        length = refinement_length(problem, this.clause_cursor)
        count_demand(this, problem)
        if length <= softs.size // WORK_PER_LITERAL:
            return
        for lit in softs:
            if external(wrapper, lit) != NONE:
                key = 1024 + random_below(&this.random_state, 1024)
                if rule != AT_RANDOM:
                    key *= appeal(this, external(wrapper, lit))
                order.push(ranked(~key if rule == PAY_MOST_WANTED else key, lit))
        order.sort()
        for index in range(order.size):
            lit = order[index].item
            decisions.push(lit if rule == PAY_MOST_WANTED else negate(lit))
        wrapper.oracle.suggest(decisions)
        wrapper.query.context.stop.ticks += 8 * softs.size

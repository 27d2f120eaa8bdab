from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, Lit, is_negative, literal, positive, var_of)
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.neighbourhoods.subproblem cimport Subproblem
from ipamir_py.engine.policy.components cimport Components
from ipamir_py.engine.policy.parts cimport pose, search_for
from ipamir_py.engine.problem.pool cimport Pool, pool_holds, write_draft
from ipamir_py.engine.problem.query cimport is_settled, keep_going

cdef enum:
    LONGEST_TURN = 5000000  # ticks


cdef inline void hand_down_solution(Query* whole, Subproblem* part) noexcept nogil:
    cdef uint64_t solutions = whole.context.statistics.solutions
    cdef Vec[Lit] solution
    for variable in range(part.origins.size):
        solution.push(literal(variable, pool_holds(&whole.pool, whole.pool.best,
                                                   positive(part.origins[variable]))))
    part.query.offer(solution)
    whole.context.statistics.solutions = solutions


cdef inline void write_solution(Query* whole, Subproblem* part) noexcept nogil:
    cdef Pool* pool = &part.query.pool
    for variable in range(part.origins.size):
        write_draft(&whole.pool, literal(part.origins[variable],
                                         pool_holds(pool, pool.best, positive(variable))))
    whole.context.stop.ticks += part.origins.size // 2


cdef inline void offer_solution(Split* split, Subproblem* improved) noexcept nogil:
    if split.query.pool.author == split:
        write_solution(split.query, improved)
    else:
        for part in split.parts:
            write_solution(split.query, part.subproblem)
    split.query.pool.author = split
    split.query.offer_draft()


cdef inline void report_infeasible(Query* whole, Subproblem* part) noexcept nogil:
    whole.infeasible = True
    for lit in part.query.failed:
        whole.failed.push(literal(part.origins[var_of(lit)], not is_negative(lit)))


cdef inline void take_turn(Split* split, Part* turn) noexcept nogil:
    cdef Subproblem* part = turn.subproblem
    cdef Stop* stop = &split.query.context.stop
    cdef Cost lower = part.query.lower_bound, upper = part.query.upper_bound
    cdef uint64_t began = stop.ticks
    if not is_settled(&part.query):
        search_for(part, split.query.context.options.slice_ticks
                   + min(turn.spent // 4, <uint64_t>LONGEST_TURN))
    turn.spent += stop.ticks - began
    if part.query.infeasible:
        report_infeasible(split.query, part)
        return
    if part.query.upper_bound < upper:
        split.without_solution -= upper == INFINITE_COST
        if split.without_solution == 0:
            offer_solution(split, part)
    split.lower_bound += part.query.lower_bound - lower
    split.query.raise_lower_bound(split.lower_bound)


cdef cppclass Split(Search):
    void __dealloc__() noexcept nogil:
        for part in this.parts:
            del part.subproblem

    bint take_apart(Formula* formula, Query* query) noexcept nogil:
        cdef Components components
        components.batch = NULL
        components.largest = 0
        if components.find(formula, formula.sources) == 0:
            return False
        Search.start(query)
        components.copy_all(this.parts)
        for number in range(this.parts.size):
            this.open_parts.push(number)
            pose(this.parts[number].subproblem, query.context)
            this.parts[number].subproblem.query.has_soft_slice = True
            if query.upper_bound == INFINITE_COST:
                this.without_solution += 1
            else:
                hand_down_solution(query, this.parts[number].subproblem)
        query.context.statistics.splits += 1
        return True

    void run() noexcept nogil:
        cdef Part* part
        while keep_going(this.query):
            this.next_turn %= this.open_parts.size
            part = &this.parts[this.open_parts[this.next_turn]]
            take_turn(this, part)
            if is_settled(&part.subproblem.query):
                del part.subproblem.search
                part.subproblem.search = NULL
                this.open_parts.swap_elements(this.next_turn, this.open_parts.size - 1)
                this.open_parts.pop()
            else:
                this.next_turn += 1

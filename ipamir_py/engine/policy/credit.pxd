# Which method got the time, found the solution and proved the bound, for the statistics.
from libc.stdint cimport uint64_t

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.statistics cimport NO_METHOD, MethodKind
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query


cdef struct TurnResult:  # of one turn
    uint64_t ticks
    bint found_solution
    bint raised_bound


cdef inline TurnResult run_and_observe(Search* search) noexcept nogil:
    cdef Query* query = search.query
    cdef uint64_t began = query.context.stop.ticks
    lower, upper = query.lower_bound, query.upper_bound
    search.run()
    return TurnResult(query.context.stop.ticks - began, query.upper_bound < upper,
                      query.lower_bound > lower or query.infeasible)


cdef inline void credit_turn(Context* context, MethodKind kind, TurnResult result) noexcept nogil:
    if kind == NO_METHOD:
        return
    context.statistics.methods[<int>kind].ticks += result.ticks
    if result.found_solution:
        context.finder = kind
    if result.raised_bound:
        context.prover = kind


cdef inline void run_with_credit(Search* search) noexcept nogil:
    credit_turn(search.query.context, search.method_kind, run_and_observe(search))


cdef inline void begin_credits(Context* context) noexcept nogil:
    context.finder = context.prover = NO_METHOD


cdef inline void end_credits(Context* context) noexcept nogil:
    context.statistics.methods[<int>context.finder].solutions += 1
    context.statistics.methods[<int>context.prover].proofs += 1

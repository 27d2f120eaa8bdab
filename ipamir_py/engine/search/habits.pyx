from ipamir_py.engine.base.literals cimport Lit, negate
from ipamir_py.engine.problem.problem cimport Problem, weight_changes

cdef enum:
    SHORTEST_REFINEMENT = 8


cdef inline Weight lightest_in_refinements(Problem* problem, uint32_t cursor) noexcept nogil:
    """0 unless the clauses from the cursor on are all long, and over soft variables."""
    cdef Lit* clause = problem.clauses.data + cursor
    cdef Weight lightest = <Weight>-1
    while clause != problem.clauses.end() and lightest:
        if clause[0] < SHORTEST_REFINEMENT:
            return 0
        for index in range(1, clause[0] + 1):
            lit = clause[index]
            lightest = min(lightest, max(problem.weights[lit], problem.weights[negate(lit)]))
        clause += clause[0] + 1
    return lightest


cdef cppclass Habits:
    bint observe(Query* query) noexcept nogil:
        cdef Problem* problem = query.problem
        cdef bint has_grown = this.clause_cursor != problem.clauses.size
        if weight_changes(problem) != this.known_changes:
            this.refinements = 0
        elif has_grown:
            this.lightest = lightest_in_refinements(problem, this.clause_cursor)
            this.refinements = this.refinements + 1 if this.lightest else 0
        if has_grown:
            this.ticks_at_last_clause = query.context.stop.ticks
        this.clause_cursor = problem.clauses.size
        this.known_changes = weight_changes(problem)
        return has_grown

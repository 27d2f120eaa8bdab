from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.problem.problem cimport Problem, weight_changes

cdef enum:
    SHORTEST_REFINEMENT = 8


cdef inline Weight lightest_in_refinements(Problem* problem, uint32_t cursor) noexcept nogil:
    """0 unless the clauses from the cursor on are all long, and over soft variables."""
    cdef Weight lightest = <Weight>-1
    for clause in problem.clauses.since(cursor):
        if clause.size < SHORTEST_REFINEMENT or lightest == 0:
            return 0
        for lit in clause:
            lightest = min(lightest, max(problem.weights[lit], problem.weights[negate(lit)]))
    return lightest


cdef cppclass Habits:
    bint observe(Query* query) noexcept nogil:
        cdef Problem* problem = query.problem
        cdef bint has_new_rows = this.row_cursor != problem.rows.count
        cdef bint has_grown = has_new_rows or this.clause_cursor != problem.clauses.words
        if weight_changes(problem) != this.known_changes or has_new_rows:
            this.refinements = 0
        elif has_grown:
            this.lightest = lightest_in_refinements(problem, this.clause_cursor)
            this.refinements = this.refinements + 1 if this.lightest else 0
        if has_grown:
            this.ticks_at_last_clause = query.context.stop.ticks
        this.clause_cursor, this.row_cursor = problem.clauses.words, problem.rows.count
        this.known_changes = weight_changes(problem)
        return has_grown

from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.problem.problem cimport Problem, weight_changes

cdef enum:
    SHORTEST_REFINEMENT = 8


cdef inline void read_new_clauses(Habits* habits, Problem* problem) noexcept nogil:
    cdef bint are_long = True
    cdef bint ask_payment = False
    habits.lightest = <Weight>-1
    for clause in problem.clauses.since(habits.clause_cursor):
        are_long &= clause.size >= SHORTEST_REFINEMENT
        for lit in clause:
            ask_payment |= problem.weights[lit] > 0
            habits.lightest = min(habits.lightest,
                                  max(problem.weights[lit], problem.weights[negate(lit)]))
        if habits.lightest == 0:
            break
    habits.blockings = habits.blockings + 1 if habits.lightest else 0
    cdef bint is_refinement = habits.lightest > 0 and are_long and ask_payment
    habits.refinements = habits.refinements + 1 if is_refinement else 0


cdef cppclass Habits:
    bint observe(Query* query) noexcept nogil:
        cdef Problem* problem = query.problem
        cdef bint has_new_rows = this.row_cursor != problem.rows.count
        cdef bint has_grown = has_new_rows or this.clause_cursor != problem.clauses.words
        if weight_changes(problem) != this.known_changes or has_new_rows:
            this.blockings = this.refinements = 0
        elif has_grown:
            read_new_clauses(this, problem)
        if has_grown:
            this.ticks_at_last_clause = query.context.stop.ticks
        this.clause_cursor, this.row_cursor = problem.clauses.words, problem.rows.count
        this.known_changes = weight_changes(problem)
        return has_grown

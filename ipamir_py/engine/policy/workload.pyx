from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.problem.problem cimport Problem, weight_changes
from ipamir_py.engine.problem.refinement cimport refinement_length


cdef inline void read_new_clauses(Workload* workload, Problem* problem) noexcept nogil:
    workload.lightest = <Weight>-1
    for clause in problem.clauses.since(workload.clause_cursor):
        for lit in clause:
            workload.lightest = min(workload.lightest,
                                    max(problem.weights[lit], problem.weights[negate(lit)]))
        if workload.lightest == 0:
            break
    workload.blockings = workload.blockings + 1 if workload.lightest else 0
    if workload.lightest and refinement_length(problem, workload.clause_cursor):
        workload.refinements += 1
    else:
        workload.refinements = 0


cdef cppclass Workload:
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

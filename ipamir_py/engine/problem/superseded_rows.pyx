from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport Row, RowList, implies
from ipamir_py.engine.base.literals cimport NONE, Var, Weight, var_of
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.problem.problem cimport pass_length

cdef enum:
    MOST_RIVALS = 8  # for one row
    LOOK_TICKS = 4  # for each word


cdef inline bint is_due(SupersededRows* state, Context* context, Problem* problem) noexcept nogil:
    cdef uint64_t slack = context.options.garbage_slack
    cdef double budget = 0.01 * context.options.presolve * (context.stop.ticks - state.looked_at)
    return (problem.rows.term_count > 2 * state.known_terms + slack
            and budget > LOOK_TICKS * pass_length(problem))


cdef inline Var first_variable(Row row) noexcept nogil:
    cdef Var first = NONE
    for term in row:
        first = min(first, var_of(term.lit))
    return first


cdef inline bint is_implied(
    Row row, RowList* rows, uint32_t rival, Vec[uint32_t]& next_rivals, Vec[Weight]& weights
) noexcept nogil:
    cdef bint found = False
    for term in row:
        weights[term.lit] = term.weight
    for _ in range(<int>MOST_RIVALS):
        if found or rival == NONE:
            break
        # Reading one long row for each of many short ones would take quadratic time.
        found = rows.at(rival).size // 2 <= row.size and implies(rows.at(rival), row, weights)
        rival = next_rivals[rival]
    for term in row:
        weights[term.lit] = 0
    return found


cdef cppclass SupersededRows:
    uint64_t find(Context* context, Problem* problem, Vec[uint8_t]& marks) noexcept nogil:
        # A row's rivals are the later ones that stay, and have the same first variable.
        cdef Vec[uint32_t] first_rivals, next_rivals  # by variable, and by row
        cdef Vec[Weight] weights
        cdef uint64_t terms = 0
        if not is_due(this, context, problem):
            return 0
        this.known_terms, this.looked_at = problem.rows.term_count, context.stop.ticks
        first_rivals.grow_with(problem.variables, NONE)
        next_rivals.grow(problem.rows.count)
        marks.grow(problem.rows.count)
        weights.grow(problem.weights.size)
        for number in reversed(range(problem.rows.count)):
            row = problem.rows.at(number)
            if is_stopped_after(&context.stop, MOST_RIVALS * <uint64_t>row.size):
                break
            if row.relax_lit != NONE:
                continue
            variable = first_variable(row)
            if is_implied(row, &problem.rows, first_rivals[variable], next_rivals, weights):
                marks[number] = True
                terms += row.size
            else:
                next_rivals[number] = first_rivals[variable]
                first_rivals[variable] = number
        return terms

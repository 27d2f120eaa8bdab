# Stating the problem and the next query. Each function checks all its arguments before it acts.
from libc.stdint cimport INT32_MAX, INT32_MIN, int32_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport row_of, term_of
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, negate
from ipamir_py.engine.errors cimport ARGUMENT_ERROR, OK, bad_number, set_error
from ipamir_py.engine.problem.groups cimport CONDITIONAL
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.problem.variables cimport is_literal, number_of
from ipamir_py.engine.solver cimport LOST, Solver, dense

cdef enum:
    HARD = 0  # the user counts groups from 1, and Groups from 0
    PREFETCHED_LITS = 32


cdef inline int bad_literal(Solver* solver, int32_t lit) noexcept nogil:
    return bad_number(
        &solver.error, "%lld is not a literal: variables run from 1 to 2147483647", lit)


cdef inline int check_array(Solver* solver, const void* items, size_t count) noexcept nogil:
    if items == NULL and count > 0:
        return set_error(&solver.error, ARGUMENT_ERROR, "%s", "an array is NULL but not empty")
    return OK


cdef inline int check_lits(Solver* solver, const int32_t* lits, size_t count) noexcept nogil:
    cdef size_t index
    if check_array(solver, lits, count) != OK:
        return ARGUMENT_ERROR
    for index in range(count):
        if not is_literal(lits[index]):
            return bad_literal(solver, lits[index])
    return OK


cdef inline int check_clauses(Solver* solver, const int32_t* clauses, size_t length) noexcept nogil:
    cdef size_t index
    if check_array(solver, clauses, length) != OK:
        return ARGUMENT_ERROR
    for index in range(length):
        if clauses[index] == INT32_MIN:
            return bad_literal(solver, INT32_MIN)
    if length > 0 and clauses[length - 1] != 0:
        return set_error(&solver.error, ARGUMENT_ERROR, "%s", "the last clause is not ended by 0")
    return OK


cdef inline int check_group(Solver* solver, int32_t group, int32_t lowest) noexcept nogil:
    if group < lowest or <uint32_t>group > solver.groups.table.size:
        return bad_number(&solver.error, "there is no group %lld", group)
    return OK


cdef inline int check_room_for_groups(Solver* solver, size_t count) noexcept nogil:
    if count > <size_t>INT32_MAX - solver.groups.table.size:
        return bad_number(&solver.error, "a solver holds at most %lld groups", INT32_MAX)
    return OK


cdef inline const int32_t* read_clause(Solver* solver, const int32_t* clause) noexcept nogil:
    """Into `solver.scratch`. Returns where the next clause begins."""
    solver.scratch.clear()
    while clause[0] != 0:
        solver.scratch.push(dense(solver, clause[0]))
        clause += 1
    return clause + 1


cdef inline const int32_t* prefetch_lits(
    Solver* solver, const int32_t* first, const int32_t* end
) noexcept nogil:
    """Their entries in the map of variables. Returns where it stopped."""
    if end - first < PREFETCHED_LITS:
        return end
    for index in range(<int>PREFETCHED_LITS):
        solver.variables.direct.prefetch(number_of(first[index]))
    return first + PREFETCHED_LITS


cdef inline int append_lits(
    Solver* solver, Vec[Lit]* target, const int32_t* lits, size_t count
) noexcept nogil:
    cdef size_t index
    if check_lits(solver, lits, count) != OK:
        return ARGUMENT_ERROR
    for index in range(count):
        target.push(dense(solver, lits[index]))
    return OK


cdef inline int add_sum(
    Solver* solver, int32_t group, const int32_t* lits, const uint64_t* weights, size_t count,
    uint64_t bound, bint at_least
) noexcept nogil:
    cdef PbConstraint stated
    cdef Cost total = 0
    if check_group(solver, group, HARD) != OK or check_lits(solver, lits, count) != OK:
        return ARGUMENT_ERROR
    # A lower bound on the true literals is an upper bound on the false ones.
    for index in range(count):
        stated.terms.push(term_of(dense(solver, -lits[index] if at_least else lits[index]),
                                  1 if weights == NULL else weights[index]))
        total += stated.terms.last().weight
    stated.bound = total - <Cost>bound if at_least else <Cost>bound
    stated.normalise()
    if group != HARD:
        solver.groups.add_sum(group - 1, &stated)
        return OK
    for clause in stated.clauses:
        solver.problem.add_clause(clause.lits, clause.size)
    if stated.terms.size:
        solver.problem.rows.add(row_of(stated.terms, stated.bound, NONE))
    return OK


# The three standard functions cannot report a bad literal, so they lose the solver instead.

cdef public void engine_add_hard(Solver* solver, int32_t lit_or_zero) noexcept nogil:
    if is_literal(lit_or_zero):
        solver.open_clause.push(dense(solver, lit_or_zero))
    elif lit_or_zero == 0:
        solver.problem.add_clause(solver.open_clause.data, solver.open_clause.size)
        solver.open_clause.clear()
        solver.hard_clause_count += 1
    else:
        bad_literal(solver, lit_or_zero)
        solver.state = LOST


cdef public void engine_add_soft_lit(Solver* solver, int32_t lit, uint64_t weight) noexcept nogil:
    if engine_add_soft_lits(solver, &lit, &weight, 1) != OK:
        solver.state = LOST


cdef public void engine_assume(Solver* solver, int32_t lit) noexcept nogil:
    if append_lits(solver, &solver.assumptions, &lit, 1) != OK:
        solver.state = LOST


cdef public int engine_add_clauses(
    Solver* solver, int32_t group, const int32_t* clauses, size_t length
) noexcept nogil:
    cdef const int32_t* end = clauses + length
    cdef const int32_t* prefetched = clauses
    if check_group(solver, group, HARD) != OK or check_clauses(solver, clauses, length) != OK:
        return ARGUMENT_ERROR
    while clauses != end:
        if prefetched - clauses < PREFETCHED_LITS:
            prefetched = prefetch_lits(solver, prefetched, end)
        clauses = read_clause(solver, clauses)
        if group == HARD:
            solver.problem.add_clause(solver.scratch.data, solver.scratch.size)
            solver.hard_clause_count += 1
        else:
            solver.groups.add_clause(group - 1, solver.scratch.data, solver.scratch.size)
    return OK


cdef public int engine_add_soft_lits(
    Solver* solver, const int32_t* lits, const uint64_t* weights, size_t count
) noexcept nogil:
    cdef size_t index
    if check_lits(solver, lits, count) != OK or check_array(solver, weights, count) != OK:
        return ARGUMENT_ERROR
    for index in range(count):
        solver.groups.set_lit_weight(dense(solver, lits[index]), weights[index])
    return OK


cdef public int engine_add_soft_clauses(
    Solver* solver, const int32_t* clauses, size_t length, const uint64_t* weights, size_t count
) noexcept nogil:
    cdef size_t clause_count = 0
    cdef size_t index
    cdef uint32_t group
    if (check_clauses(solver, clauses, length) != OK or check_array(solver, weights, count) != OK
            or check_room_for_groups(solver, count) != OK):
        return ARGUMENT_ERROR
    for index in range(length):
        clause_count += clauses[index] == 0
    if clause_count != count:
        return bad_number(&solver.error, "expected %lld weights, one for each clause", clause_count)
    for index in range(count):
        clauses = read_clause(solver, clauses)
        group = solver.groups.add_group(weights[index])
        solver.groups.add_clause(group, solver.scratch.data, solver.scratch.size)
    return OK


cdef public int engine_add_at_most(
    Solver* solver, int32_t group, const int32_t* lits, const uint64_t* weights, size_t count,
    uint64_t bound
) noexcept nogil:
    return add_sum(solver, group, lits, weights, count, bound, False)


cdef public int engine_add_at_least(
    Solver* solver, int32_t group, const int32_t* lits, const uint64_t* weights, size_t count,
    uint64_t bound
) noexcept nogil:
    return add_sum(solver, group, lits, weights, count, bound, True)


cdef public int engine_add_xor(
    Solver* solver, int32_t group, const int32_t* lits, size_t count, int is_odd
) noexcept nogil:
    cdef Vec[Lit] odd
    if check_group(solver, group, HARD) != OK or append_lits(solver, &odd, lits, count) != OK:
        return ARGUMENT_ERROR
    if not is_odd:
        if count == 0:
            return OK
        odd[0] = negate(odd[0])
    if group == HARD:
        solver.groups.add_hard_xor(odd)
    else:
        solver.groups.add_xor(group - 1, odd)
    return OK


cdef public int engine_declare_variables(Solver* solver, int32_t variable) noexcept nogil:
    if variable < 0:
        return bad_number(&solver.error, "%lld is not a number of variables", variable)
    solver.variables.largest = max(solver.variables.largest, <uint32_t>variable)
    return OK


cdef public int32_t engine_new_group(Solver* solver, uint64_t weight) noexcept nogil:
    if check_room_for_groups(solver, 1) != OK:
        return -1
    return solver.groups.add_group(weight) + 1


cdef public int engine_set_group_weight(
    Solver* solver, int32_t group, uint64_t weight
) noexcept nogil:
    if check_group(solver, group, 1) != OK:
        return ARGUMENT_ERROR
    solver.groups.set_weight(group - 1, weight)
    return OK


cdef public int engine_enforce_group(Solver* solver, int32_t group, int enforced) noexcept nogil:
    if check_group(solver, group, 1) != OK:
        return ARGUMENT_ERROR
    solver.groups.set_enforced(group - 1, enforced != 0)
    return OK


cdef public int engine_enforce_group_if(Solver* solver, int32_t group, int32_t lit) noexcept nogil:
    if check_group(solver, group, 1) != OK or check_lits(solver, &lit, 1) != OK:
        return ARGUMENT_ERROR
    solver.groups.enforce_if(group - 1, dense(solver, lit))
    return OK


cdef public int engine_clear_group(Solver* solver, int32_t group) noexcept nogil:
    if check_group(solver, group, 1) != OK:
        return ARGUMENT_ERROR
    if solver.groups.table[group - 1].flags & CONDITIONAL:
        return bad_number(
            &solver.error, "group %lld is enforced by a literal for good: it cannot be cleared",
            group)
    solver.groups.clear(group - 1)
    return OK


cdef public int engine_assume_group(Solver* solver, int32_t group) noexcept nogil:
    if check_group(solver, group, 1) != OK:
        return ARGUMENT_ERROR
    solver.groups.revive(group - 1)
    solver.assumed_groups.push(group - 1)
    return OK


cdef public int engine_assume_lits(
    Solver* solver, const int32_t* lits, size_t count
) noexcept nogil:
    return append_lits(solver, &solver.assumptions, lits, count)


cdef public int engine_hint_lits(Solver* solver, const int32_t* lits, size_t count) noexcept nogil:
    return append_lits(solver, &solver.hints, lits, count)


cdef public int engine_clear_assumptions(Solver* solver) noexcept nogil:
    solver.clear_assumptions()
    return OK

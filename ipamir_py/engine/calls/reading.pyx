# Reading the answer, of a solver or a snapshot, and reading the problem back.
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, positive, var_of
from ipamir_py.engine.base.statistics cimport Statistics, statistic_at
from ipamir_py.engine.errors cimport ARGUMENT_ERROR, OK, set_error
from ipamir_py.engine.io.exporter cimport Exporter
from ipamir_py.engine.problem.answer cimport Answer, Snapshot
from ipamir_py.engine.problem.reconstruction cimport reconstructed
from ipamir_py.engine.problem.variables cimport export_lit, find_lit, is_literal
from ipamir_py.engine.solver cimport READY, SOLVING, Solver


# The caller's buffer, for a function that lists things: it counts them all, and keeps what fits.
cdef struct Listing:
    int32_t* items
    size_t capacity
    size_t count


cdef inline void emit(Listing* listing, int32_t item) noexcept nogil:
    if listing.count < listing.capacity:
        listing.items[listing.count] = item
    listing.count += 1


cdef inline size_t emit_all(Vec[int32_t]& items, Listing listing) noexcept nogil:
    cdef int32_t item
    for item in items:
        emit(&listing, item)
    return listing.count


cdef inline int32_t value_of(Answer* answer, int32_t user_lit) noexcept nogil:
    return value_in_best(answer, user_lit) if answer.has_solution else 0


cdef inline int32_t value_in_best(Answer* answer, int32_t user_lit) noexcept nogil:
    cdef Lit lit
    cdef bint holds
    if not is_literal(user_lit):
        return 0
    lit = find_lit(&answer.variables, user_lit)
    if lit == NONE:
        holds = user_lit < 0
    elif answer.is_snapshot:
        holds = reconstructed(&(<Snapshot*>answer).solution, lit)
    else:
        holds = (<Solver*>answer).optimiser.formula.holds(lit)
    return user_lit if holds else -user_lit


cdef inline Snapshot* as_snapshot(Answer* answer, Snapshot* spare) noexcept nogil:
    if answer.is_snapshot:
        return <Snapshot*>answer
    (<Solver*>answer).fill_snapshot(spare)
    return spare


cdef inline bint is_group(Solver* solver, int32_t group) noexcept nogil:
    return group > 0 and <uint32_t>group <= solver.groups.table.size


# ---- The answer ----

cdef public uint64_t engine_val_obj(Answer* answer) noexcept nogil:
    return answer.cost


cdef public int32_t engine_val_lit(Answer* answer, int32_t lit) noexcept nogil:
    return value_of(answer, lit)


cdef public uint64_t engine_lower_bound(Answer* answer) noexcept nogil:
    return answer.lower_bound


cdef public void engine_val_lits(
    Answer* answer, const int32_t* lits, int32_t* values, size_t count
) noexcept nogil:
    cdef size_t index
    for index in range(count):
        values[index] = value_of(answer, lits[index]) if answer != NULL else 0


cdef public void engine_incumbent_lits(
    Solver* solver, const int32_t* lits, int32_t* values, size_t count
) noexcept nogil:
    cdef bint is_known = (
        solver != NULL and solver.state == SOLVING and solver.is_reporting
        and solver.optimiser.query.pool.best != NONE)
    cdef size_t index
    for index in range(count):
        values[index] = value_in_best(<Answer*>solver, lits[index]) if is_known else 0


cdef public void engine_model(Answer* answer, int32_t* values, size_t count) noexcept nogil:
    cdef size_t index
    for index in range(count):
        values[index] = value_of(answer, index + 1) if answer != NULL else 0


cdef public void engine_model_bytes(Answer* answer, uint8_t* values, size_t count) noexcept nogil:
    cdef size_t index
    for index in range(count):
        values[index] = answer != NULL and value_of(answer, index + 1) > 0


cdef public size_t engine_violated_lits(
    Answer* answer, int32_t* lits, size_t capacity
) noexcept nogil:
    cdef Listing listing = Listing(lits, capacity, 0)
    cdef Snapshot spare
    cdef Snapshot* snapshot = as_snapshot(answer, &spare)
    cdef Var variable
    cdef Lit lit
    for variable in range(snapshot.variable_count if snapshot.has_solution else 0):
        for lit in range(positive(variable), positive(variable + 1)):
            if snapshot.soft_lits.bit(lit) and reconstructed(&snapshot.solution, lit):
                emit(&listing, export_lit(&snapshot.variables, lit))
    return listing.count


cdef public size_t engine_violated_groups(
    Answer* answer, int32_t* groups, size_t capacity
) noexcept nogil:
    cdef Listing listing = Listing(groups, capacity, 0)
    cdef Snapshot spare
    cdef Snapshot* snapshot = as_snapshot(answer, &spare)
    cdef Vec[uint32_t] violated
    for charge in range(snapshot.charge_count):
        penalty = snapshot.charges.get(2 * charge + 1)
        if (reconstructed(&snapshot.solution, penalty)
                and not snapshot.needless.bit(var_of(penalty))):
            violated.push(snapshot.charges.get(2 * charge))
    violated.sort()
    for group in violated:
        emit(&listing, group + 1)
    return listing.count


cdef public size_t engine_failed_assumptions(
    Answer* answer, int32_t* lits, size_t capacity
) noexcept nogil:
    return emit_all(answer.failed.lits, Listing(lits, capacity, 0))


cdef public size_t engine_failed_groups(
    Answer* answer, int32_t* groups, size_t capacity
) noexcept nogil:
    return emit_all(answer.failed.groups, Listing(groups, capacity, 0))


cdef public size_t engine_bound_assumptions(
    Answer* answer, int32_t* lits, size_t capacity
) noexcept nogil:
    return emit_all(answer.premises.lits, Listing(lits, capacity, 0))


cdef public size_t engine_bound_groups(
    Answer* answer, int32_t* groups, size_t capacity
) noexcept nogil:
    return emit_all(answer.premises.groups, Listing(groups, capacity, 0))


cdef public size_t engine_statistics(
    Answer* answer, uint64_t* values, size_t capacity
) noexcept nogil:
    cdef Statistics* totals = (
        &(<Snapshot*>answer).statistics if answer.is_snapshot
        else &(<Solver*>answer).context.statistics)
    cdef size_t count = 0
    while statistic_at(totals, count).name != NULL:
        if count < capacity:
            values[count] = statistic_at(totals, count).value
        count += 1
    return count


cdef public const char* engine_describe_statistic(size_t index, bint help) noexcept nogil:
    cdef Statistics totals
    memset(&totals, 0, sizeof(totals))
    index = min(index, <size_t>NONE)
    return statistic_at(&totals, index).help if help else statistic_at(&totals, index).name


cdef public int32_t engine_max_variable(Answer* answer) noexcept nogil:
    return answer.variables.largest


# ---- The problem ----

cdef public size_t engine_variables(
    Answer* answer, int32_t* variables, size_t capacity
) noexcept nogil:
    cdef Listing listing = Listing(variables, capacity, 0)
    cdef Var variable
    for variable in range((<Snapshot*>answer).variable_count if answer.is_snapshot
                          else (<Solver*>answer).problem.variables):
        if answer.variables.numbers.get(variable) != 0:
            emit(&listing, answer.variables.numbers.get(variable))
    return listing.count


cdef public uint64_t engine_hard_clause_count(Solver* solver) noexcept nogil:
    return solver.hard_clause_count


cdef public size_t engine_soft_lits(Solver* solver, int32_t* lits, size_t capacity) noexcept nogil:
    cdef Listing listing = Listing(lits, capacity, 0)
    cdef Lit lit
    for lit in solver.problem.softs:
        if solver.groups.soft_lits.bit(lit):
            emit(&listing, export_lit(&solver.variables, lit))
    return listing.count


cdef public uint64_t engine_soft_lit_weight(Solver* solver, int32_t user_lit) noexcept nogil:
    cdef Lit lit = find_lit(&solver.variables, user_lit)
    return 0 if lit == NONE else solver.groups.lit_weight(lit)


cdef public int32_t engine_group_count(Solver* solver) noexcept nogil:
    return solver.groups.table.size


cdef public uint64_t engine_group_weight(Solver* solver, int32_t group) noexcept nogil:
    return solver.groups.table[group - 1].weight if is_group(solver, group) else 0


cdef public int engine_group_enforced(Solver* solver, int32_t group) noexcept nogil:
    return is_group(solver, group) and solver.groups.table[group - 1].enforced != 0


cdef public size_t engine_group_clauses(
    Solver* solver, int32_t group, int32_t* clauses, size_t capacity
) noexcept nogil:
    cdef Listing listing = Listing(clauses, capacity, 0)
    cdef Vec[Lit] lits
    cdef Lit lit
    if is_group(solver, group):
        solver.groups.list_clauses(group - 1, lits)
    for lit in lits:
        emit(&listing, 0 if lit == NONE else export_lit(&solver.variables, lit))
    return listing.count


cdef public int engine_visit_constraints(
    Solver* solver, int encoded, void* state,
    int (*visitor)(void*, int32_t, int, const int32_t*, const uint64_t*, size_t,
                   uint64_t) noexcept nogil
) noexcept nogil:
    cdef Exporter exporter
    exporter.logger.buffer = NULL  # only `create` zeroes
    if visitor == NULL:
        return set_error(&solver.error, ARGUMENT_ERROR, "%s", "the visitor is NULL")
    exporter.start(&solver.groups, encoded, state, visitor)
    solver.state = SOLVING  # so that the visitor cannot change what is being read
    exporter.run()
    if solver.state != SOLVING:
        return solver.error.kind
    solver.state = READY
    if exporter.lacks_numbers:
        return set_error(&solver.error, ARGUMENT_ERROR, "%s",
                         "no variable above the largest is left for encoding the constraints")
    return OK

from libc.errno cimport EBADF
from libc.stdint cimport UINT64_MAX
from libc.stdio cimport snprintf
from libc.string cimport strcmp, strerror

from ipamir_py.engine.base.context cimport release_highs_scheduler
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, fits_64_bits, negate
from ipamir_py.engine.base.options cimport Option
from ipamir_py.engine.base.system cimport read_environment_variable, seconds_now
from ipamir_py.engine.errors cimport (
    ARGUMENT_ERROR, INPUT_ERROR, OK, OVERFLOW_ERROR, SEARCH_ERROR, STATE_ERROR, set_error)
from ipamir_py.engine.io.proof_log cimport LoggedAnswer
from ipamir_py.engine.policy.optimiser cimport (
    FAILED, FEASIBLE, INFEASIBLE, OPTIMAL, UNKNOWN, stated_cost)
from ipamir_py.engine.presolve.formula cimport derived_words, stated_lit
from ipamir_py.engine.problem.answer cimport Assumed
from ipamir_py.engine.problem.problem cimport size_of
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.problem.shared_words cimport SharedWords
from ipamir_py.engine.problem.variables cimport export_lit
from ipamir_py.engine.proof.logger cimport is_on

cdef enum:
    MOST_DERIVED = 4  # times the problem: beyond that, most of what presolve derived is out of use


cdef inline uint64_t saturated(Cost cost) noexcept nogil:
    return <uint64_t>cost if fits_64_bits(cost) else UINT64_MAX


cdef int should_terminate(void* state) noexcept nogil:
    cdef Solver* solver = <Solver*>state
    if solver.state == LOST or solver.proof_log.buffer.error_number:
        return True
    if solver.terminate == NULL:
        return False
    if solver.terminate_interval > 0:
        if seconds_now() < solver.next_terminate:
            return False
        solver.next_terminate = seconds_now() + solver.terminate_interval
    return solver.terminate(solver.terminate_state)


cdef inline void report_progress(Solver* solver, Cost lower_bound, Cost cost) noexcept nogil:
    if lower_bound == solver.reported_bound and cost == solver.reported_cost:
        return
    solver.reported_bound, solver.reported_cost = lower_bound, cost
    if solver.has_target and (cost <= <Cost>solver.target or lower_bound > <Cost>solver.target):
        solver.context.stop.interrupt()
        solver.context.stop.next_poll = 0
    if solver.progress != NULL:
        solver.is_reporting = True
        solver.progress(solver.progress_state, saturated(lower_bound), saturated(cost),
                        fits_64_bits(cost))
        solver.is_reporting = False


cdef void hear_progress(void* state, Cost lower_bound, Cost cost) noexcept nogil:
    cdef Optimiser* optimiser = &(<Solver*>state).optimiser
    report_progress(<Solver*>state, stated_cost(optimiser, lower_bound),
                    stated_cost(optimiser, cost))


cdef inline bint is_set(const char* name, Vec[char]& value) noexcept nogil:
    """Whether the environment has this variable, and it is not empty."""
    value.grow(read_environment_variable(name, NULL, 0))
    return value.size > 1 and read_environment_variable(name, value.data, value.size) == value.size


cdef inline void note_trace_failure(Solver* solver) noexcept nogil:
    if solver.recorder.error_number != 0 and solver.error.kind == OK:
        set_error(&solver.error, INPUT_ERROR, "IPAMIR_TRACE: cannot write the trace: %s",
                  strerror(solver.recorder.error_number))


cdef inline void pose_query(Solver* solver) noexcept nogil:
    cdef uint32_t group
    solver.problem.assumptions.copy_from(solver.assumptions)
    solver.groups.list_enforced(solver.assumed_groups)
    for group in solver.assumed_groups:
        solver.groups.revive(group)  # it may have been retired since it was assumed
        if solver.groups.table[group].penalty != NONE:
            solver.problem.assumptions.push(negate(solver.groups.table[group].penalty))
    solver.reported_bound, solver.reported_cost = 0, INFINITE_COST
    solver.context.stop.end_query()  # an interrupt counts only once the solve has begun
    if solver.terminate_interval > 0:
        solver.next_terminate = seconds_now() + solver.terminate_interval


cdef inline void name_assumptions(Solver* solver, Vec[Lit]& lits, Assumed* named) noexcept nogil:
    """One of the user's assumptions or groups for each of these literals of the formula."""
    cdef uint32_t group
    cdef Lit lit
    if lits.size == 0:
        return
    solver.marks.grow(2 * <size_t>solver.problem.variables)
    for lit in lits:
        solver.marks[stated_lit(&solver.optimiser.formula, lit)] = True
    for lit in solver.assumptions:
        if solver.marks[lit]:
            solver.marks[lit] = False
            named.lits.push(export_lit(&solver.variables, lit))
    for group in solver.assumed_groups:
        lit = solver.groups.table[group].penalty
        if lit != NONE and solver.marks[negate(lit)]:
            solver.marks[negate(lit)] = False
            named.groups.push(group + 1)


cdef inline int take_solution(Solver* solver, int status) noexcept nogil:
    cdef Cost cost = stated_cost(&solver.optimiser, solver.optimiser.query.upper_bound)
    cdef Cost lower_bound = stated_cost(&solver.optimiser, solver.optimiser.query.lower_bound)
    if status == FEASIBLE and solver.groups.charge_count:
        # Only an optimal solution is sure to have no selector true without need.
        solver.optimiser.formula.record_solution()
        cost -= solver.groups.find_needless(&solver.optimiser.formula.solution, solver.needless)
        if solver.needless.size:
            report_progress(solver, lower_bound, cost)
    if not fits_64_bits(cost):
        set_error(&solver.error, OVERFLOW_ERROR, "the %s does not fit in 64 bits",
                  <const char*>"optimal cost" if status == OPTIMAL else <const char*>"cost so far")
        return FAILED
    solver.has_solution = True
    solver.cost = <uint64_t>cost
    if status == FEASIBLE and cost > lower_bound:
        return FEASIBLE
    solver.lower_bound = solver.cost
    return OPTIMAL


cdef inline void collect_garbage(Solver* solver, Vec[uint8_t]& superseded_rows) noexcept nogil:
    """Takes those out of the problem, and cleared and retired groups with their variables."""
    cdef Renumbering renumbering
    for is_superseded in superseded_rows:
        solver.context.statistics.rows_dominated += is_superseded
    renumbering.superseded_rows.swap(superseded_rows)
    solver.optimiser.prepare_renumbering()
    solver.groups.shelve_retired()
    renumbering.start(solver.problem.variables, solver.groups.released)
    solver.groups.renumber(&renumbering)
    solver.problem.renumber(&renumbering)
    solver.superseded.known_terms = min(solver.superseded.known_terms,
                                        <uint64_t>solver.problem.rows.term_count)
    solver.variables.renumber(&renumbering)
    solver.recorder.renumber(&renumbering)
    if is_on(&solver.problem.logger):
        solver.proof_log.renumber(&renumbering)
    renumbering.apply_to_lits(solver.assumptions)
    renumbering.apply_to_lits(solver.hints)
    solver.optimiser.renumber(&renumbering)
    solver.context.statistics.variables_forgotten += renumbering.numbers.size - renumbering.kept


cdef inline int solve_problem(Solver* solver) noexcept nogil:
    cdef uint64_t size = size_of(&solver.problem), garbage = solver.groups.garbage
    cdef Vec[uint8_t] superseded_rows
    if is_on(&solver.problem.logger):
        solver.proof_log.log_problem()
    if solver.proof_log.is_new:
        solver.optimiser.formula.simplified.names.clear()
    solver.is_prepared = solver.optimiser.prepare()
    if not solver.is_prepared:
        return UNKNOWN
    if solver.proof_log.is_new and solver.optimiser.query.number:
        solver.optimiser.forget_all()
    solver.proof_log.is_new = False
    garbage += solver.superseded.find(&solver.context, &solver.problem, superseded_rows)
    if (solver.optimiser.rebuilds.pays(garbage, size)
            or derived_words(&solver.optimiser.formula) > MOST_DERIVED * size):
        collect_garbage(solver, superseded_rows)
    return solver.optimiser.solve(solver.hints)


cdef inline void log_answer(Solver* solver, int status) noexcept nogil:
    cdef Optimiser* optimiser = &solver.optimiser
    cdef LoggedAnswer answer = LoggedAnswer(NULL, 0, [0, 0], NULL, solver.cost)
    cdef SharedWords solution
    cdef Vec[Lit] failed
    if status == INFEASIBLE:
        for lit in optimiser.query.failed:
            failed.push(stated_lit(&optimiser.formula, lit))
        answer.failed = &failed
    elif solver.is_prepared and status != FAILED:
        answer.lower_bound = stated_cost(optimiser, optimiser.query.lower_bound)
        optimiser.certify(answer.certificates)
    if solver.has_solution:
        optimiser.formula.record_solution()
        optimiser.formula.solution.write_out(&solution)
        solver.groups.drop_needless(solver.needless, &solution)
        answer.solution = &solution
    solver.proof_log.log_answer(&answer)


cdef inline bint can_prove(Solver* solver) noexcept nogil:
    """Or need not. An answer that the log lacks is not given."""
    cdef int error_number = solver.proof_log.buffer.error_number
    cdef const char* cause = "the process was forked, and the log is its parent's"
    if error_number:
        if error_number != EBADF:
            cause = strerror(error_number)
        snprintf(solver.error.text, sizeof(solver.error.text), "cannot write the proof in %s: %s",
                 solver.proof_log.folder.data, cause)
        solver.error.kind = INPUT_ERROR
        return False
    if solver.is_clone and not (solver.proof_log.buffer.has_file
                                or solver.context.options.equals("proof", "")):
        return solver.settings.open_proof_log(solver.context.options.text("proof")) == OK
    return True


cdef inline int answer_query(Solver* solver) noexcept nogil:
    cdef int status
    pose_query(solver)
    if solver.recorder.is_open:
        solver.recorder.record_query()
    status = solve_problem(solver)
    release_highs_scheduler(&solver.context)
    if solver.state == LOST:
        return FAILED
    solver.lower_bound = saturated(
        stated_cost(&solver.optimiser, solver.optimiser.query.lower_bound))
    name_assumptions(solver, solver.optimiser.query.premises, &solver.premises)
    if status == FAILED:
        set_error(&solver.error, SEARCH_ERROR, "%s", solver.context.error)
    elif status == INFEASIBLE:
        name_assumptions(solver, solver.optimiser.query.failed, &solver.failed)
        solver.premises.copy_from(&solver.failed)
    elif status == OPTIMAL or status == FEASIBLE:
        status = take_solution(solver, status)
    if is_on(&solver.problem.logger):
        log_answer(solver, status)
        if not can_prove(solver):
            solver.forget()
            return FAILED
    if solver.recorder.is_open and (status == OPTIMAL or status == INFEASIBLE):
        solver.recorder.record_answer(status == OPTIMAL, solver.cost)
    note_trace_failure(solver)
    return status


cdef cppclass Solver(Answer):
    void start() noexcept nogil:
        this.context.options.start()
        this.context.stop.terminate = should_terminate
        this.context.stop.terminate_state = this
        this.settings.context = &this.context
        this.settings.error, this.settings.proof_log = &this.error, &this.proof_log
        this.proof_log.problem, this.proof_log.variables = &this.problem, &this.variables
        this.groups.start(&this.problem, &this.variables)
        this.optimiser.start(&this.context, &this.problem)
        this.optimiser.query.progress = hear_progress
        this.optimiser.query.progress_state = this

    void read_environment() noexcept nogil:
        cdef Vec[char] settings
        cdef Error cause
        # A program that knows only the standard cannot be told, so it must not get answers.
        if is_set("IPAMIR_OPTIONS", settings) and this.settings.set_all(settings.data) != OK:
            cause = this.error
            set_error(&this.error, ARGUMENT_ERROR, "IPAMIR_OPTIONS: %s", cause.text)
            this.state = LOST
        else:
            this.start_recording()

    void start_recording() noexcept nogil:
        cdef Vec[char] path
        if is_set("IPAMIR_TRACE", path):
            this.recorder.start(path.data, &this.problem, &this.variables)
            if not this.recorder.is_open:
                note_trace_failure(this)
                this.state = LOST

    void copy_problem_from(Solver* original) noexcept nogil:
        cdef Option* option
        cdef uint32_t index
        for index in range(original.context.options.rows.size):
            option = &original.context.options.rows[index]
            if original.context.oracle_hook.function == NULL or strcmp(option.name, "sat") != 0:
                this.context.options.assign(&this.context.options.rows[index], option.text.data)
        this.is_clone = True
        this.problem.copy_from(&original.problem)
        this.proof_log.close()  # which takes the original's labels off the rows
        this.variables = original.variables
        this.hard_clause_count = original.hard_clause_count
        this.groups.copy_from(&original.groups)

    int solve() noexcept nogil:
        cdef int status = FAILED
        this.error.kind = OK
        this.needless.clear()
        if this.open_clause.size:
            set_error(&this.error, STATE_ERROR, "%s",
                      "cannot solve in the middle of a clause: end it with ipamir_add_hard(0)")
        elif can_prove(this):
            this.state = SOLVING
            status = answer_query(this)
            if this.state == LOST:
                this.forget()
                return FAILED
            this.state = READY
        this.clear_assumptions()
        return status

    void clear_assumptions() noexcept nogil:
        this.assumptions.clear()
        this.assumed_groups.clear()
        this.hints.clear()
        this.has_target = False

    void fill_snapshot(Snapshot* snapshot) noexcept nogil:
        cdef Var selector
        snapshot.has_solution = this.has_solution
        snapshot.cost = this.cost
        snapshot.lower_bound = this.lower_bound
        snapshot.failed.copy_from(&this.failed)
        snapshot.premises.copy_from(&this.premises)
        snapshot.variables = this.variables
        snapshot.statistics = this.context.statistics
        snapshot.variable_count = this.problem.variables
        snapshot.charge_count = this.groups.charge_count if this.has_solution else 0
        if this.has_solution:
            this.optimiser.formula.record_solution()
            snapshot.solution.copy_from(&this.optimiser.formula.solution)
            snapshot.soft_lits = this.groups.soft_lits
            snapshot.charges = this.groups.charges
            for selector in this.needless:
                snapshot.needless.set_bit(selector, True)

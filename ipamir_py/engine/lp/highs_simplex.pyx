from ipamir_py.engine.base.containers cimport out_of_memory
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.lp.highs_library cimport (
    HIGHS_BASIC, HIGHS_ERROR, HIGHS_INFEASIBLE, HIGHS_INTERRUPTED, HIGHS_MEMORY_LIMIT,
    HIGHS_OBJECTIVE_BOUND, HIGHS_OPTIMAL, HIGHS_SIMPLEX_INTERRUPT)
from ipamir_py.engine.lp.solver cimport LP_CUT_OFF, LP_FAILED, LP_INFEASIBLE, LP_OPTIMAL, LP_PAUSED

cdef enum:
    LEAST_ITERATIONS = 100  # in one run, so that short slices do not all go on setting up
    DEVEX = 1  # steepest edges would be weighed anew after each new row


cdef void watch(
    int _kind, const char* _message, const void* _report, int* interrupt, void* state
) noexcept nogil:
    """Called after each simplex iteration."""
    cdef HighsSimplex* lp = <HighsSimplex*>state
    cdef Stop* stop = &lp.context.stop
    stop.ticks += lp.iteration_ticks
    lp.context.statistics.pivots += 1
    if interrupt != NULL:
        interrupt[0] = user_stopped(stop) or stop.ticks >= max(stop.slice_end, lp.yield_after)


cdef inline void expect(HighsSimplex* lp, HighsInt status) noexcept nogil:
    lp.is_broken |= status == HIGHS_ERROR


cdef inline void send_columns(HighsSimplex* lp) noexcept nogil:
    cdef uint32_t first = lp.columns_sent
    cdef Vec[HighsInt] columns
    cdef Vec[double] lower, upper
    if first < lp.costs.size:
        expect(lp, lp.api.add_columns(lp.model, lp.costs.size - first, &lp.costs[first],
                                      &lp.lower[first], &lp.upper[first], 0, NULL, NULL, NULL))
        lp.columns_sent = lp.costs.size
    if lp.has_new_costs:
        expect(lp, lp.api.change_costs(lp.model, 0, lp.costs.size - 1, lp.costs.data))
        lp.has_new_costs = False
    lp.rebounded.sort()
    for column in lp.rebounded:
        if columns.size == 0 or <uint32_t>columns.last() != column:
            columns.push(column)
            lower.push(lp.lower[column])
            upper.push(lp.upper[column])
    lp.rebounded.clear()
    if columns.size:
        expect(lp, lp.api.change_bounds(
            lp.model, columns.size, columns.data, lower.data, upper.data))


cdef inline void send_changes(HighsSimplex* lp) noexcept nogil:
    send_columns(lp)
    if lp.row_lower.size == 0:
        return
    expect(lp, lp.api.add_rows(
        lp.model, lp.row_lower.size, lp.row_lower.data, lp.row_upper.data, lp.row_columns.size,
        lp.row_starts.data, lp.row_columns.data, lp.row_values.data))
    lp.context.stop.ticks += 4 * lp.row_columns.size + lp.entry_count
    lp.row_lower.clear()
    lp.row_upper.clear()
    lp.row_starts.clear()
    lp.row_columns.clear()
    lp.row_values.clear()


cdef inline LpStatus read_answer(HighsSimplex* lp, HighsInt status) noexcept nogil:
    cdef HighsInt has_ray = False
    if status == HIGHS_INFEASIBLE:
        lp.api.get_dual_ray(lp.model, &has_ray, lp.multipliers.data)
        return LP_INFEASIBLE if has_ray else LP_FAILED
    if status != HIGHS_OPTIMAL and status != HIGHS_OBJECTIVE_BOUND:
        return LP_PAUSED if status == HIGHS_INTERRUPTED else LP_FAILED
    lp.api.get_solution(lp.model, lp.values.data, NULL, NULL, lp.multipliers.data)
    lp.objective = lp.api.get_objective(lp.model)
    if status == HIGHS_OBJECTIVE_BOUND:
        return LP_CUT_OFF
    lp.column_states.grow(lp.values.size)
    lp.row_states.grow(lp.multipliers.size)
    lp.api.get_basis(lp.model, lp.column_states.data, lp.row_states.data)
    return LP_OPTIMAL


cdef cppclass HighsSimplex(LpSolver):
    void start(HighsLibrary* api, Context* context) noexcept nogil:
        this.api = api
        this.context = context
        this.model = api.create()
        expect(this, api.set_switch(this.model, "output_flag", False))
        expect(this, api.set_text(this.model, "presolve", "off"))  # it cannot be interrupted
        expect(this, api.set_text(this.model, "solver", "simplex"))
        expect(this, api.set_integer(this.model, "simplex_strategy", 1))  # dual, on one thread
        expect(this, api.set_integer(this.model, "simplex_scale_strategy", 0))  # we have scaled it
        expect(this, api.set_integer(this.model, "simplex_dual_edge_weight_strategy", DEVEX))
        expect(this, api.set_callback(this.model, watch, this))
        expect(this, api.start_callback(this.model, HIGHS_SIMPLEX_INTERRUPT))

    void __dealloc__() noexcept nogil:
        if this.model != NULL:
            this.api.destroy(this.model)

    void add_column() noexcept nogil:
        this.costs.push(0)
        this.lower.push(0)
        this.upper.push(1)
        this.values.push(0)

    void set_cost(uint32_t column, double cost) noexcept nogil:
        this.costs[column] = cost
        this.has_new_costs = True

    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil:
        this.lower[column], this.upper[column] = lower, upper
        this.rebounded.push(column)

    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil:
        this.row_lower.push(lower)
        this.row_upper.push(upper)
        this.row_starts.push(this.row_columns.size)
        for entry in entries:
            this.row_columns.push(entry.index)
            this.row_values.push(entry.value)
        this.entry_count += entries.size
        this.multipliers.push(0)

    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil:
        cdef uint32_t sent = this.multipliers.size - this.row_lower.size
        if row < sent:
            expect(this, this.api.change_row_bounds(this.model, row, lower, upper))
        else:
            this.row_lower[row - sent], this.row_upper[row - sent] = lower, upper

    bint is_slack(uint32_t row) noexcept nogil:
        return this.row_states[row] == HIGHS_BASIC

    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil:
        cdef Vec[HighsInt] mask
        cdef uint32_t kept = 0
        send_changes(this)
        for doomed in is_doomed:
            mask.push(doomed)
            kept += not doomed
        expect(this, this.api.delete_rows(this.model, mask.data))
        this.entry_count = this.entry_count * kept // is_doomed.size
        this.multipliers.truncate(kept)

    LpStatus solve(double cutoff) noexcept nogil:
        cdef Stop* stop = &this.context.stop
        cdef uint64_t size = <uint64_t>this.values.size + this.multipliers.size
        cdef HighsInt outcome, status
        send_changes(this)
        expect(this, this.api.set_real(this.model, "objective_bound", cutoff))
        if this.is_broken:
            return LP_FAILED
        this.iteration_ticks = 300 + size // 2 + this.entry_count // 32
        stop.ticks += 10000 + 12 * size + this.entry_count
        this.yield_after = stop.ticks + LEAST_ITERATIONS * this.iteration_ticks
        this.context.statistics.highs_runs += 1
        outcome = this.api.run_beside_host(this.model, this.context)
        status = this.api.model_status(this.model)
        if status == HIGHS_MEMORY_LIMIT:  # it caught std::bad_alloc itself
            out_of_memory()
        return LP_FAILED if outcome == HIGHS_ERROR else read_answer(this, status)

from ipamir_py.engine.base.literals cimport (
    INFINITE_COST,
    Lit,
    Weight,
    is_negative,
    negate,
    positive,
    var_of,
)
from ipamir_py.engine.hitting.highs cimport (
    HIGHS_INFEASIBLE,
    HIGHS_INTERRUPTED,
    HIGHS_OPTIMAL,
    HighsInt,
)
from ipamir_py.engine.hitting.program cimport lits_of

cdef enum:
    LARGEST_COST = 1 << 20  # in HiGHS, whose tolerances are absolute
    PROMPT_SIZE = 150000  # literals; with more, HiGHS takes too long to set up and heed a stop


cdef inline Cost fixed_point(double multiplier) noexcept nogil:
    """At most 2^90, so that no sum over the program's literals can overflow. Not-a-number is 0."""
    return <Cost>min(multiplier * <double>ONE, 1e27) if multiplier > 0 else 0


cdef cppclass Relaxation:
    void start(Program* program, HighsLibrary* api, Context* context) noexcept nogil:
        this.program = program
        this.statistics = &context.statistics
        this.cost_unit = 1
        this.highs.start(api, context)

    Relaxed solve() noexcept nogil:
        cdef Program* program = this.program
        cdef Highs* highs = &this.highs
        cdef HighsInt status
        cdef Lit* lits
        if program.lits.size + program.variables.size > PROMPT_SIZE:
            return RELAXATION_FAILED
        highs.add_columns(program.variables.size - this.fixed.size)
        this.fixed.grow(program.variables.size)
        this.values.grow(program.variables.size)
        this.multipliers.grow(program.rows.size)
        for row in range(this.row_count, program.rows.size):
            highs.begin_row(program.rows[row].needed)
            lits = lits_of(program, row)
            for index in range(program.rows[row].size):
                highs.add_to_row(var_of(lits[index]), is_negative(lits[index]))
        highs.add_rows()
        this.row_count = program.rows.size
        this.send_costs()
        this.send_fixings()

        highs.iteration_ticks = 300 + (program.rows.size + program.variables.size) // 4
        program.stop.ticks += 5000 + 10 * highs.iteration_ticks + program.lits.size
        status = highs.run()
        if status == HIGHS_INTERRUPTED:
            return RELAXATION_PAUSED
        this.statistics.linear_programs += 1
        if status == HIGHS_INFEASIBLE and this.proves_infeasible():
            this.bound = INFINITE_COST
            return RELAXATION_SOLVED
        if status != HIGHS_OPTIMAL:
            return RELAXATION_FAILED
        highs.api.get_solution(highs.model, this.values.data, NULL, NULL, this.multipliers.data)
        this.precise_bound = this.evaluate(True, this.cost_unit)
        this.bound = program.offset
        if this.precise_bound > 0:
            this.bound += (this.precise_bound + <Cost>ONE - 1) // <Cost>ONE
        return RELAXATION_SOLVED

    void send_costs() noexcept nogil:
        cdef Program* program = this.program
        cdef Weight heaviest = 0
        cdef Vec[double] costs
        if this.cost_version == program.cost_version:
            return
        this.cost_version = program.cost_version
        for cost in program.costs:
            heaviest = max(heaviest, cost)
        this.cost_unit = 1
        while heaviest > <double>LARGEST_COST * this.cost_unit:
            this.cost_unit *= 2
        for column in range(program.variables.size):
            lit = positive(column)
            costs.push((<double>program.costs[lit] - <double>program.costs[negate(lit)])
                       / this.cost_unit)
        this.highs.expect(
            this.highs.api.change_costs(this.highs.model, 0, costs.size - 1, costs.data))

    void send_fixings() noexcept nogil:
        cdef Vec[HighsInt] columns
        cdef Vec[double] lower, upper
        for column in range(this.fixed.size):
            if this.fixed[column] != this.program.fixed[positive(column)]:
                this.fixed[column] = this.program.fixed[positive(column)]
                columns.push(column)
                lower.push(this.fixed[column] > 0)
                upper.push(this.fixed[column] >= 0)
        if columns.size:
            this.highs.expect(this.highs.api.change_bounds(
                this.highs.model, columns.size, columns.data, lower.data, upper.data))

    Cost evaluate(bint with_costs, double unit) noexcept nogil:
        # Each row, times its multiplier, is taken off the objective; each column then takes the
        # cheaper of the values that it may have.
        cdef Program* program = this.program
        cdef Cost total = 0
        cdef Cost multiplier
        cdef Lit* lits
        this.prices.clear()
        for cost in program.costs:
            this.prices.push(<Cost>cost * <Cost>ONE if with_costs else 0)
        for row in range(program.rows.size):
            multiplier = fixed_point(this.multipliers[row] * unit)
            if multiplier:
                total += multiplier * program.rows[row].needed
                lits = lits_of(program, row)
                for index in range(program.rows[row].size):
                    this.prices[lits[index]] -= multiplier
        for column in range(program.variables.size):
            lit = positive(column)
            if program.fixed[lit] < 0 or (
                    program.fixed[lit] == 0 and this.prices[negate(lit)] < this.prices[lit]):
                lit = negate(lit)
            total += this.prices[lit]
        return total

    bint proves_infeasible() noexcept nogil:
        # If even an objective of 0 has a positive bound, there is no solution.
        cdef HighsInt has_ray = False
        this.highs.api.get_dual_ray(this.highs.model, &has_ray, this.multipliers.data)
        return has_ray and this.evaluate(False, <double>ONE) > 0

    uint32_t fix_by_price(Cost cutoff) noexcept nogil:
        cdef Program* program = this.program
        cdef Cost gap = (cutoff - 1 - program.offset) * <Cost>ONE - this.precise_bound
        cdef uint32_t before = program.trail.size
        cdef Lit lit
        for lit in range(this.prices.size):
            if program.fixed[lit] == 0 and this.prices[negate(lit)] - this.prices[lit] > gap:
                program.fix(lit)
        return program.trail.size - before

    bint is_current() noexcept nogil:
        for lit in this.program.trail:
            if this.fixed[var_of(lit)] == 0:
                return False
        return True

    void choose_rounded() noexcept nogil:
        for column in range(this.values.size):
            this.program.choice[column] = this.values[column] > 0.5

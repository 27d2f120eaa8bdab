from libc.math cimport NAN

from ipamir_py.engine.base.literals cimport NONE, Lit, is_negative, negate, positive, var_of
from ipamir_py.engine.base.tune cimport tune
from ipamir_py.engine.hitting.highs cimport (
    HIGHS_INFEASIBLE,
    HIGHS_INTEGER,
    HIGHS_INTERRUPTED,
    HIGHS_MIP_INTERRUPT,
    HIGHS_OPTIMAL,
    HighsInt,
)
from ipamir_py.engine.hitting.program cimport CHEAPEST, NONE_CHEAPER, PAUSED, UNABLE, lits_of

cdef enum:
    TRUSTED_TOTAL = 1 << 30  # up to here, doubles are finer than HiGHS's tolerance of 1e-6
    PROMPT_SIZE = 20000  # with more literals, HiGHS goes too long without asking whether to stop
    SETUP_TICKS = 200000


cdef inline Weight common_divisor(Weight first, Weight second) noexcept nogil:
    while second:
        first, second = second, first % second
    return first


cdef inline Weight cost_of(Program* program, uint32_t column) noexcept nogil:
    return program.costs[positive(column)] | program.costs[negate(positive(column))]


cdef cppclass Mip:
    void start(Program* program, HighsLibrary* api) noexcept nogil:
        cdef Highs* highs = &this.highs
        this.program = program
        highs.start(api, program.stop)
        highs.expect(api.set_real(highs.model, "mip_rel_gap", 0))
        highs.expect(api.set_real(highs.model, "mip_abs_gap", 0))
        highs.expect(api.start_callback(highs.model, HIGHS_MIP_INTERRUPT))
        # These cannot be interrupted. Older versions lack some of the switches.
        api.set_switch(highs.model, "mip_detect_symmetry", False)
        api.set_switch(highs.model, "mip_heuristic_run_feasibility_jump", False)
        api.set_switch(highs.model, "mip_heuristic_run_rins", False)
        api.set_switch(highs.model, "mip_heuristic_run_rens", False)
        api.set_switch(highs.model, "mip_heuristic_run_root_reduced_cost", False)

    Verdict solve(Cost cutoff) noexcept nogil:
        cdef Program* program = this.program
        cdef Highs* highs = &this.highs
        cdef uint64_t began = program.stop.ticks
        cdef Cost constant
        cdef HighsInt status
        program.choose_cheapest()
        constant = program.choice_cost()
        if constant >= cutoff:
            return NONE_CHEAPER
        if program.choice_hits_all():
            return CHEAPEST
        if not (this.gather_open_rows() and this.send_model()):
            return UNABLE
        # Half a unit above the dearest hitting set that is wanted.
        highs.expect(highs.api.set_real(
            highs.model, "objective_bound",
            <double>((cutoff - 1 - constant) // <Cost>this.cost_unit) + 0.5))
        program.stop.ticks += SETUP_TICKS
        status = highs.run(this.least_ticks)
        if status == HIGHS_INTERRUPTED:
            this.least_ticks = max(this.least_ticks, 2 * (program.stop.ticks - began))
            return PAUSED
        this.least_ticks = 0
        if status == HIGHS_INFEASIBLE:
            return NONE_CHEAPER
        return this.read_answer(constant, cutoff) if status == HIGHS_OPTIMAL else UNABLE

    bint gather_open_rows() noexcept nogil:
        # In HiGHS a column is 1 when it has its dearer value, so that no cost is negative.
        cdef Program* program = this.program
        cdef Highs* highs = &this.highs
        cdef Lit* lits
        this.columns.clear()
        this.numbers.clear()
        this.numbers.grow_with(program.variables.size, NONE)
        highs.forget_rows()
        for row in range(program.rows.size):
            needed = program.still_needed(row)
            if needed == 0:
                continue
            highs.begin_row(needed)
            lits = lits_of(program, row)
            for index in range(program.rows[row].size):
                column = var_of(lits[index])
                if program.fixed[lits[index]]:
                    continue
                if this.numbers[column] == NONE:
                    this.numbers[column] = this.columns.size
                    this.columns.push(column)
                highs.add_to_row(this.numbers[column],
                                 is_negative(lits[index]) != program.choice[column])
            if highs.row_columns.size > tune("PROMPT", 20000):
                return False
        highs.iteration_ticks = 1000 + highs.row_columns.size // 4
        return this.columns.size > 0

    bint send_model() noexcept nogil:
        cdef Highs* highs = &this.highs
        cdef Vec[double] costs
        cdef Vec[HighsInt] kinds
        cdef Cost total = 0
        this.cost_unit = 0
        for column in this.columns:
            this.cost_unit = common_divisor(this.cost_unit, cost_of(this.program, column))
        this.cost_unit = max(this.cost_unit, <Weight>1)
        for column in this.columns:
            costs.push(cost_of(this.program, column) // this.cost_unit)
            total += cost_of(this.program, column) // this.cost_unit
        if total > <Cost>TRUSTED_TOTAL:
            return False
        kinds.grow_with(costs.size, HIGHS_INTEGER)
        highs.expect(highs.api.clear_model(highs.model))
        highs.add_columns(costs.size)
        highs.expect(highs.api.change_costs(highs.model, 0, costs.size - 1, costs.data))
        highs.expect(highs.api.change_integrality(highs.model, 0, costs.size - 1, kinds.data))
        highs.add_rows()
        return True

    Verdict read_answer(Cost constant, Cost cutoff) noexcept nogil:
        cdef Program* program = this.program
        cdef Highs* highs = &this.highs
        cdef Vec[double] values
        cdef double bound = NAN
        cdef Cost cost, cheaper
        values.grow(this.columns.size)
        highs.api.get_solution(highs.model, values.data, NULL, NULL, NULL)
        highs.api.get_real(highs.model, "mip_dual_bound", &bound)
        for number in range(this.columns.size):
            program.choice[this.columns[number]] ^= values[number] > 0.5
        cost = program.choice_cost()
        cheaper = (min(cost, cutoff) - 1 - constant) // <Cost>this.cost_unit
        if not (program.choice_hits_all() and (cost == constant or bound > <double>cheaper + 0.25)):
            return UNABLE
        return CHEAPEST if cost < cutoff else NONE_CHEAPER

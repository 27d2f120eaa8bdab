from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.proof.logger cimport (
    KEPT, add_meaning, begin_claim, end_list, end_with_sum, propagate_constraint, put_all_true,
    put_name, put_term)
from ipamir_py.engine.proof.thresholds cimport begin_form, log_odds, log_threshold


cdef inline Name define_limit(CostLimits* state, Logger* logger, Cost most) noexcept nogil:
    state.limits.push(CostLimit(most, log_threshold(logger, state.form, most + 1) ^ 1))
    return state.limits.last().name


cdef inline void define_highest(CostLimits* state, Logger* logger, Problem* problem) noexcept nogil:
    cdef Name highest
    state.form, state.total = begin_form(logger), 0
    for lit in problem.softs:
        if problem.weights[lit]:
            put_term(logger, lit, problem.weights[lit])
            state.total += problem.weights[lit]
    for lit in problem.assumptions:
        put_term(logger, negate(lit), state.total + 1)
    end_list(logger)
    highest = define_limit(state, logger, state.total)
    if problem.assumptions.size:
        label = begin_claim(logger, KEPT)
        put_name(logger, highest)
        put_all_true(logger, problem.assumptions.data, problem.assumptions.size)
        add_meaning(logger, highest, 1)
        end_with_sum(logger)
        propagate_constraint(logger, label)


cdef cppclass CostLimits:
    void clear() noexcept nogil:
        this.form = 0
        this.limits.clear()

    Name at_most(Logger* logger, Problem* problem, Cost most) noexcept nogil:
        cdef uint32_t place
        cdef Name name
        if this.form == 0:
            define_highest(this, logger, problem)
        most, place = min(most, this.total), this.limits.size
        while this.limits[place - 1].most < most:
            place -= 1
        if this.limits[place - 1].most == most:
            return this.limits[place - 1].name
        name = define_limit(this, logger, most)
        for later in range(this.limits.size - 1, place, -1):
            this.limits.swap_elements(later, later - 1)
        log_odds(logger, this.form, name, this.limits[place - 1].name ^ 1, 0)
        if place + 1 < this.limits.size:
            log_odds(logger, this.form, this.limits[place + 1].name, name ^ 1, 0)
        return name

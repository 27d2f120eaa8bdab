from libc.stdint cimport int64_t

from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport PROPAGATE_ONLY, UNSATISFIABLE, Oracle

cdef enum:
    LARGEST_CORE = 500
    EXHAUSTION_CONFLICTS = 5
    SEARCH_CONFLICTS = 1000
    TICKS_TO_MINIMISE = 10  # one core by search, for each variable
    TESTS_PER_CORE = 20
    TESTS_PER_REMOVAL = 10


cdef inline bint can_afford(
    Minimisation* minimisation, Oracle* oracle, uint32_t size
) noexcept nogil:
    return (oracle.has_budgets and 2 < size < LARGEST_CORE
            and minimisation.minimiser.can_afford(oracle))


cdef cppclass Minimisation:
    void begin(Context* context) noexcept nogil:
        this.context = context
        this.by_search = False
        this.searched = this.cores = this.trials = 0
        this.minimiser.begin(1)

    void earn(uint64_t ticks) noexcept nogil:
        this.minimiser.earn(ticks)
        this.searched += ticks

    void minimise(Reformulation* objective, Vec[Lit]& failed) noexcept nogil:
        this.cores += failed.size > 3
        if failed.size > 2 and (
                this.by_search or can_afford(this, objective.wrapper.oracle, failed.size)):
            this.minimiser.minimise(&objective.wrapper, failed, objective.residual.weights,
                                    SEARCH_CONFLICTS if this.by_search else PROPAGATE_ONLY)

    bint finds_search_pays(Reformulation* objective, Vec[Lit]& failed) noexcept nogil:
        cdef Oracle* oracle = objective.wrapper.oracle
        cdef uint32_t size = failed.size
        cdef int64_t credit = this.minimiser.credit
        cdef uint64_t price = (<uint64_t>TICKS_TO_MINIMISE * this.cores * oracle.model.size
                               + this.context.options.slice_ticks)
        if (this.by_search or size <= 2 or this.cores < this.context.options.thorough_after
                or this.searched >> this.trials <= price
                or not (this.context.options.minimise and oracle.has_budgets)):
            return False
        this.trials += 1
        this.minimiser.credit = this.searched // 4  # a trial has a budget of its own
        this.minimiser.minimise(&objective.wrapper, failed, objective.residual.weights,
                                SEARCH_CONFLICTS)
        this.minimiser.credit = credit
        if 10 * failed.size > 9 * size:
            return False
        this.by_search = True
        this.minimiser.reward = TESTS_PER_REMOVAL
        this.minimiser.free_tests = <uint64_t>TESTS_PER_CORE * this.cores
        this.context.statistics.thorough_restarts += 1
        return True

    void exhaust(CoreTotalizers* totalizers, uint32_t step, Core* core) noexcept nogil:
        cdef Reformulation* objective = totalizers.objective
        cdef Oracle* oracle = objective.wrapper.oracle
        cdef uint64_t began = this.context.stop.ticks
        cdef int64_t budget = SEARCH_CONFLICTS if this.by_search else EXHAUSTION_CONFLICTS
        cdef Lit output
        if not (this.context.options.exhaust and can_afford(this, oracle, core.members.size)):
            return
        output = totalizers.extend_now(step)
        oracle.suspend()
        for condition in core.conditions:
            oracle.assume(condition)
        while output != NONE and keep_going(objective.wrapper.query):
            oracle.assume(negate(output))
            if objective.wrapper.solve(budget) != UNSATISFIABLE:
                break
            oracle.retract(negate(output))
            objective.residual.split(oracle.core, core)
            if core.members.size == 0:
                break
            totalizers.take_core(core)
            output = totalizers.extend_now(step)
        oracle.resume()
        this.minimiser.credit -= this.context.stop.ticks - began

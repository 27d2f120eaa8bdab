from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, PROPAGATE_ONLY, UNSATISFIABLE

cdef enum:
    FIRST_CREDIT = 100000
    TICKS_TO_SUSPEND = 100  # for each assumption


cdef inline void put_lightest_last(Vec[Lit]& lits, Vec[Weight]& weights) noexcept nogil:
    cdef Vec[Ranked] order
    for lit in lits:
        order.push(ranked(~weights[negate(lit)] if negate(lit) < weights.size else ~0ULL, lit))
    order.sort()
    for index in range(order.size):
        lits[index] = order[index].item


cdef inline void keep_failed(Minimiser* minimiser, Oracle* oracle, Vec[Lit]& lits) noexcept nogil:
    cdef uint32_t kept = 0
    for lit in oracle.core:
        minimiser.marks[lit] = True
    for lit in lits:
        if minimiser.marks[lit]:
            lits[kept] = lit
            kept += 1
        else:
            oracle.retract(lit)
    lits.truncate(kept)
    for lit in oracle.core:
        minimiser.marks[lit] = False


cdef cppclass Minimiser:
    void begin(uint32_t share) noexcept nogil:
        this.share = share
        this.credit = FIRST_CREDIT
        this.free_tests = this.reward = 0

    void earn(uint64_t ticks) noexcept nogil:
        this.credit += this.share * ticks

    Outcome find_core(OracleWrapper* wrapper, Vec[Lit]& core) noexcept nogil:
        cdef uint64_t began = wrapper.query.context.stop.ticks
        cdef Outcome outcome = wrapper.solve(NO_BUDGET)
        this.earn(wrapper.query.context.stop.ticks - began)
        if outcome == UNSATISFIABLE:
            core.copy_from(wrapper.oracle.core)
        return outcome

    bint can_afford(Oracle* oracle) noexcept nogil:
        return this.credit > TICKS_TO_SUSPEND * <int64_t>oracle.assumption_count

    void minimise(OracleWrapper* wrapper, Vec[Lit]& core, Vec[Weight]& weights,
                  int64_t conflict_budget) noexcept nogil:
        cdef Oracle* oracle = wrapper.oracle
        cdef Stop* stop = &oracle.context.stop
        cdef uint32_t size = core.size
        cdef uint32_t failures = 0
        cdef uint64_t paid_until = stop.ticks
        if (size <= 1 or not oracle.context.options.minimise
                or (conflict_budget == PROPAGATE_ONLY and not oracle.propagates)
                or not (this.free_tests or this.can_afford(oracle))):
            return
        this.marks.grow(2 * oracle.model.size)
        this.untested.copy_from(core)
        put_lightest_last(this.untested, weights)
        core.clear()
        oracle.suspend()
        for lit in this.untested:
            oracle.assume(lit)
        while (this.untested.size and this.untested.size + core.size > 1
               and not 0 < this.max_failures <= failures
               and (this.free_tests or this.credit > 0) and keep_going(wrapper.query)):
            before = this.untested.size + core.size
            candidate = this.untested.pop()
            oracle.retract(candidate)
            if wrapper.solve(conflict_budget) == UNSATISFIABLE:
                keep_failed(this, oracle, this.untested)
                keep_failed(this, oracle, core)
            else:
                oracle.assume(candidate)
                core.push(candidate)
                failures += 1
            this.free_tests += <uint64_t>this.reward * (before - this.untested.size - core.size)
            if this.free_tests:
                this.free_tests -= 1
            else:
                this.credit -= stop.ticks - paid_until
            paid_until = stop.ticks
        core.extend(this.untested.data, this.untested.size)
        oracle.resume()
        this.credit -= 0 if this.free_tests else stop.ticks - paid_until
        oracle.context.statistics.literals_minimised += size - core.size

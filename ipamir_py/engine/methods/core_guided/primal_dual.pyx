from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec, ranked
from ipamir_py.engine.base.literals cimport NONE, Cost, negate, positive
from ipamir_py.engine.base.stop cimport hasten_poll, is_stopped_after_many
from ipamir_py.engine.cores.logging cimport log_unaffordable
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.residual cimport Residual
from ipamir_py.engine.encodings.sink cimport add_unit
from ipamir_py.engine.problem.query cimport better, keep_going
from ipamir_py.engine.proof.logger cimport is_on, set_name
from ipamir_py.engine.sat.oracle cimport (
    NO_BUDGET, PROPAGATE_ONLY, SATISFIABLE, UNDECIDED, UNSATISFIABLE, model_holds)


cdef enum:
    LARGEST_CORRECTION = 50000  # taking a larger set would keep a stop waiting


cdef inline Outcome branch(Oracle* oracle, Lit lit) noexcept nogil:
    oracle.assume(lit)
    return oracle.solve(PROPAGATE_ONLY) if oracle.propagates else UNDECIDED


cdef inline bint list_unaffordable(Reformulation* objective, Vec[Lit]& lits) noexcept nogil:
    """As much of the model's correction set as no better solution can afford.

    False if that takes lighter literals than the stratum's: cloning by those gains too little.
    """
    cdef Cost gap = objective.wrapper.query.upper_bound - objective.lower_bound
    cdef Residual* residual = &objective.residual
    cdef Oracle* oracle = objective.wrapper.oracle
    cdef Vec[Ranked] paid
    for lit in residual.terms:
        if residual.weights[lit] >= residual.threshold and model_holds(oracle, lit):
            paid.push(ranked(residual.weights[lit], lit))
            if paid.size > LARGEST_CORRECTION:
                return False
    paid.sort()
    lits.clear()
    while gap > 0 and paid.size:
        gap -= paid.last().key
        lits.push(paid.pop().item)
    return gap <= 0


cdef cppclass PrimalDual(Pmres):
    void begin() noexcept nogil:
        Pmres.begin()
        if this.objective != NULL and this.improving != NONE:
            add_unit(this.objective.wrapper.oracle, negate(this.improving))
        this.improving = NONE

    Oracle* start_afresh() noexcept nogil:
        this.improving = NONE
        return Pmres.start_afresh()

    void step() noexcept nogil:
        cdef Oracle* oracle = this.objective.wrapper.oracle
        cdef uint64_t began = oracle.context.stop.ticks
        oracle.suspend()
        outcome = this.partition()
        if outcome == UNDECIDED and keep_going(this.query):
            outcome = this.check_correction_set()
        oracle.resume()
        this.minimiser.earn(oracle.context.stop.ticks - began)
        if outcome == UNSATISFIABLE:
            this.failed.copy_from(oracle.core)
            this.take_core()
        elif outcome == SATISFIABLE and this.forced == NONE:
            this.take_model()
        elif outcome == SATISFIABLE:
            this.take_correction_set()
        if (not is_stopped_after_many(&oracle.context.stop, this.objective.residual.terms.size)
                and keep_going(this.query)):
            this.objective.harden()

    Outcome partition() noexcept nogil:
        cdef Residual* residual = &this.objective.residual
        cdef Oracle* oracle = this.objective.wrapper.oracle
        cdef Outcome outcome = UNDECIDED
        this.forced = NONE
        for assumption in this.objective.wrapper.assumptions:
            oracle.assume(assumption)
        for lit in residual.hardened:
            oracle.assume(negate(lit))
        if oracle.propagates:
            outcome = oracle.solve(PROPAGATE_ONLY)
        oracle.context.stop.ticks += residual.terms.size
        for lit in residual.terms:
            if outcome != UNDECIDED or not keep_going(this.query):
                break
            hasten_poll(&oracle.context.stop, 1)
            if residual.weights[lit] < residual.threshold:
                continue
            if oracle.implied(lit) <= 0:
                outcome = branch(oracle, negate(lit))
            elif this.forced == NONE:
                this.forced = lit
        return outcome

    Outcome check_correction_set() noexcept nogil:
        cdef Oracle* oracle = this.objective.wrapper.oracle
        if this.forced == NONE:
            return this.objective.wrapper.solve(NO_BUDGET)
        outcome = this.objective.wrapper.solve(oracle.context.options.correction_budget)
        if outcome == UNSATISFIABLE:
            return UNSATISFIABLE
        if not keep_going(this.query):
            return UNDECIDED
        if outcome == SATISFIABLE and list_unaffordable(this.objective, this.core.members):
            return SATISFIABLE
        oracle.assume(negate(this.forced))  # for the core that propagation implied
        return this.objective.wrapper.solve(NO_BUDGET)

    void take_correction_set() noexcept nogil:
        cdef Reformulation* objective = this.objective
        this.query.context.statistics.correction_sets += 1
        if this.improving == NONE:
            this.improving = positive(objective.wrapper.oracle.new_variable())
            objective.wrapper.assume_for_query(this.improving)
        if is_on(&this.query.logger):
            set_name(&objective.wrapper.logger, this.improving, better(this.query))
            log_unaffordable(objective, this.core.members.data, this.core.members.size, False)
        this.core.conditions.clear()
        this.core.conditions.push(this.improving)
        this.failed.copy_from(this.core.members)
        this.failed.push(this.improving)
        this.forbid_failed()
        this.enter(0)

    Lit transform(Lit member) noexcept nogil:
        cdef Lit output
        if this.objective.store.cores[this.open_step].forced:
            return Pmres.transform(member)
        # Some member is false, so counting the false ones but the first leaves the same cost.
        output = Pmres.transform(negate(member))
        return NONE if output == NONE else negate(output)

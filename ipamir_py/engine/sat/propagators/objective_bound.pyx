from ipamir_py.engine.base.containers cimport check, ranked
from ipamir_py.engine.base.literals cimport INFINITE_COST, negate
from ipamir_py.engine.base.stop cimport Stop, is_stopped_after
from ipamir_py.engine.proof.logger cimport add_constraint, is_on
from ipamir_py.engine.sat.cdcl.arena cimport ROOT_LEVEL
from ipamir_py.engine.sat.cdcl.logging cimport begin_inference, end_inference
from ipamir_py.engine.sat.cdcl.trail cimport level_of
from ipamir_py.engine.sat.propagators.propagator cimport imply_all, report_conflict

cdef enum:
    SAMPLE_INTERVAL = 64  # look ahead now and then regardless, so that the reach can recover


cdef inline void log_explanation(ObjectiveBound* bound, Vec[Lit]* implied) noexcept nogil:
    cdef Label label
    if is_on(&bound.trail.logger):
        label = begin_inference(bound.trail, bound.explanation, implied)
        add_constraint(&bound.trail.logger, bound.constraint, 1)
        bound.look_ahead.add_cores()
        end_inference(bound.trail, label)


cdef cppclass ObjectiveBound:
    void start(Trail* trail, Analysis* analysis) noexcept nogil:
        this.trail = trail
        this.look_ahead.start(trail, analysis, &this.softs)

    void begin(Lit guard) noexcept nogil:
        this.guard = guard
        this.limit = INFINITE_COST
        for lit in this.softs:
            this.weights[lit] = this.look_ahead.residual[lit] = 0
        this.softs.clear()
        this.by_weight.clear()
        this.sorting_step = 0
        for payment in this.paid:
            this.is_paid[payment.lit] = False
        this.paid.clear()
        this.cost = 0
        this.reach = 0
        this.trail.unchanged_since_bound = 0
        this.cover_new_variables()

    void cover_new_variables() noexcept nogil:
        this.weights.grow(this.trail.values.size)
        this.is_paid.grow(this.weights.size)
        this.look_ahead.residual.grow(this.weights.size)
        this.look_ahead.marks.grow(this.weights.size)

    void add_soft(Lit lit, Weight weight) noexcept nogil:
        this.softs.push(lit)
        this.by_weight.push(ranked(~weight, lit))
        this.weights[lit] = this.look_ahead.residual[lit] = weight

    void activate() noexcept nogil:
        cdef Stop* stop = &this.trail.context.stop
        while not this.by_weight.sort_partly(this.sorting_step, this.scratch):
            this.sorting_step += 1
            if is_stopped_after(stop, this.softs.size):
                return
        for index in range(this.softs.size):
            this.softs[index] = this.by_weight[index].item
        this.by_weight.release()
        this.scratch.release()
        stop.ticks += 4 * this.softs.size
        this.cover_new_variables()
        this.active = True

    bint propagate() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Cost slack
        cdef bint looked
        check(trail.values[this.guard] > 0, "the bound is propagated under its guard")
        this.count_cost()
        slack = this.limit - this.cost
        looked = slack >= 0 and this.is_worth_looking(slack)
        if looked:
            gained = <double>slack
            slack -= this.look_ahead.run(slack)
            if slack < 0:  # the steps balance where nine looks in ten cut the branch
                this.reach = max(this.reach, gained + 1) * 1.02
            else:
                this.reach = max(0.8 * this.reach, 0.0 if this.reach else gained - <double>slack)
        if slack < 0:
            this.explain(-slack - 1)
            log_explanation(this, NULL)
            report_conflict(trail, this.explanation)
        else:
            this.fix_unaffordable(slack)
        this.look_ahead.restore(this.weights)
        return slack >= 0

    void count_cost() noexcept nogil:
        cdef Trail* trail = this.trail
        while this.paid.size and this.paid.last().position >= trail.unchanged_since_bound:
            lit = this.paid.pop().lit
            this.is_paid[lit] = False
            this.cost -= this.weights[lit]
        for position in range(trail.unchanged_since_bound, trail.lits.size):
            lit = trail.lits[position]
            if this.weights[lit] and trail.values[lit] > 0 and not this.is_paid[lit]:
                this.is_paid[lit] = True
                this.cost += this.weights[lit]
                this.paid.push(Payment(lit, position))
        trail.unchanged_since_bound = trail.lits.size

    bint is_worth_looking(Cost slack) noexcept nogil:
        if not this.looks_ahead or this.limit == INFINITE_COST:
            return False
        this.skipped += 1
        if <double>slack >= this.reach > 0 and this.skipped < SAMPLE_INTERVAL:
            return False
        this.skipped = 0
        return True

    void explain(Cost excess) noexcept nogil:
        # Payments worth `excess` can be left out. The latest go first, for the longest jump.
        this.explanation.copy_from(this.look_ahead.reasons)
        if not this.look_ahead.marks[negate(this.guard)]:
            this.explanation.push(negate(this.guard))
        this.trail.context.stop.ticks += this.paid.size >> 1
        for index in reversed(range(this.paid.size)):
            lit = this.paid[index].lit
            if this.look_ahead.marks[negate(lit)] or level_of(this.trail, lit) == ROOT_LEVEL:
                continue
            if this.weights[lit] <= excess:
                excess -= this.weights[lit]
            else:
                this.explanation.push(negate(lit))

    void fix_unaffordable(Cost slack) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Weight lightest = <Weight>-1
        cdef uint32_t read = 0
        this.fixed.clear()
        while read < this.softs.size and this.weights[this.softs[read]] > slack:
            lit = this.softs[read]
            read += 1
            if trail.values[lit] == 0 and this.look_ahead.residual[lit] > slack:
                this.fixed.push(negate(lit))
                lightest = min(lightest, this.look_ahead.residual[lit])
        trail.context.stop.ticks += read // 8
        if this.fixed.size == 0:
            return
        this.explain(<Cost>lightest - slack - 1)
        log_explanation(this, &this.fixed)
        imply_all(trail, this.fixed, this.explanation)

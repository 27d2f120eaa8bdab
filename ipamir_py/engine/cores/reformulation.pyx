from ipamir_py.engine.base.constraints cimport term_of
from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate
from ipamir_py.engine.base.stop cimport Stop, is_stopped_after, long_step
from ipamir_py.engine.cores.logging cimport (
    log_factor, log_new_core, log_unaffordable, shorten_certificate)
from ipamir_py.engine.cores.residual cimport residual_of
from ipamir_py.engine.cores.store cimport conditions_of, latest_occurrence, members_of
from ipamir_py.engine.problem.objective cimport RelaxedCore
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.proof.thresholds cimport log_next_output
from ipamir_py.engine.wrapper.growth cimport has_outgrown
from ipamir_py.engine.wrapper.wrapper cimport (
    BY_METHOD, external, external_or_defined, internal, is_user_assumption, is_users_own)

cdef enum:
    MAX_AUDITED = 5000  # the checked build audits reformulations of up to so many literals


cdef inline Weight movable(Reformulation* objective, uint32_t step) noexcept nogil:
    return objective.residual.least_weight(members_of(&objective.store, step),
                                           objective.store.cores[step].member_count)


cdef inline uint32_t size_of(Reformulation* objective, uint32_t step) noexcept nogil:
    return objective.store.cores[step].member_count + objective.store.cores[step].condition_count


cdef inline bint load_weights(Reformulation* objective) noexcept nogil:
    cdef OracleWrapper* wrapper = &objective.wrapper
    cdef Problem* problem = wrapper.query.problem
    objective.known_weights.grow(problem.weights.size)
    while True:
        lit = next_reweighted(&objective.weight_reader, problem)
        if lit == NONE:
            return True
        known = objective.known_weights[lit]
        objective.known_weights[lit] = problem.weights[lit]
        if problem.weights[lit] > known:
            objective.raise_weight(internal(wrapper, lit), problem.weights[lit] - known)
        elif problem.weights[lit] < known:
            objective.decreases.push(Decrease(internal(wrapper, lit), known - problem.weights[lit]))
        if is_stopped_after(&wrapper.query.context.stop, 20):
            return False


cdef inline void add_premises(
    Reformulation* objective, const Lit* lits, uint32_t count
) noexcept nogil:
    for index in range(count):
        if is_on(&objective.wrapper.logger) and not is_users_own(&objective.wrapper, lits[index]):
            objective.support.certificate.is_guarded = True  # by a limit, which has them all
            objective.support.premises.push(NONE)
        if not is_user_assumption(&objective.wrapper, lits[index]):
            continue
        lit = external(&objective.wrapper, lits[index])
        if objective.wrapper.user_assumed[lits[index]] == BY_METHOD:
            objective.support.premises.push(NONE)
        elif not objective.is_premise[lit]:
            objective.is_premise[lit] = True
            objective.support.premises.push(lit)


cdef inline void add_conditions(Reformulation* objective, uint32_t step) noexcept nogil:
    add_premises(objective, conditions_of(&objective.store, step),
                 objective.store.cores[step].condition_count)


cdef inline void begin_support(Reformulation* objective) noexcept nogil:
    for lit in objective.support.premises:
        if lit != NONE:
            objective.is_premise[lit] = False
    objective.is_premise.grow(objective.known_weights.size)
    objective.wrapper.query.begin_support(&objective.support)
    for step in objective.conditional:
        if objective.steps[step].amount:
            add_conditions(objective, step)


cdef cppclass Reformulation:
    void start(Query* query, Oracle* oracle) noexcept nogil:
        this.wrapper.start(query, oracle)
        this.residual.start(&this.wrapper)

    bint load() noexcept nogil:
        if not this.wrapper.load():
            return False
        this.residual.soften()
        if not (this.undo_unsupported() and this.apply_decreases()
                and load_weights(this) and this.apply_decreases()):
            return False
        for assumption in this.wrapper.assumptions:
            this.queue_for_reuse(latest_occurrence(this.store.latest_as_condition, assumption))
        shorten_certificate(this)
        begin_support(this)
        check(this.is_balanced(), "the reformulation accounts for every weight")
        return True

    uint32_t take_core(Core* core, uint32_t forced) noexcept nogil:
        cdef uint32_t step = this.store.add(core, forced)
        this.wrapper.query.context.stop.ticks += 20 + 8 * core.members.size
        if step == this.steps.size:
            this.steps.grow(step + 1)
            if is_on(&this.wrapper.logger):
                this.steps[step].constraint = log_new_core(&this.wrapper.logger, core, forced)
        this.apply(step, movable(this, step))
        return step

    void add_output(uint32_t step, Lit output) noexcept nogil:
        this.steps[step].outputs.push(output)
        this.raise_weight(output, this.steps[step].amount)

    void add_counting_output(uint32_t step, Lit output) noexcept nogil:
        cdef RelaxationStep* entry = &this.steps[step]
        this.add_output(step, output)
        if is_on(&this.wrapper.logger):
            this.replace_constraint(step, log_next_output(
                &this.wrapper.logger, entry.constraint, output,
                this.store.cores[step].forced + entry.outputs.size))

    void replace_constraint(uint32_t step, Label constraint) noexcept nogil:
        cdef RelaxationStep* entry = &this.steps[step]
        log_factor(this, entry.constraint, -<Cost>entry.amount)
        log_factor(this, constraint, entry.amount)
        entry.constraint = constraint

    uint32_t reuse_cores(Weight least) noexcept nogil:
        # Oldest first, since a step's outputs can only be members of later ones.
        cdef Vec[uint32_t] due
        cdef Vec[uint32_t] too_light
        cdef Stop* stop = &this.wrapper.query.context.stop
        cdef uint32_t reused = 0
        cdef uint32_t handled = 0
        while this.candidates.size and not stop.stopped:
            due.clear()
            due.swap(this.candidates)
            due.sort()
            stop.ticks += 4 * due.size
            for index in range(due.size):
                step = due[index]
                amount = movable(this, step)
                if 0 < amount < least:
                    too_light.push(step)
                    continue
                this.steps[step].is_candidate = False
                if amount and this.conditions_hold(step):
                    this.apply(step, amount)
                    reused += 1
                handled += 1
                if handled > long_step(stop) and is_stopped_after(stop, 4 * size_of(this, step)):
                    this.candidates.extend(due.data + index + 1, due.size - index - 1)
                    break
        this.candidates.extend(too_light.data, too_light.size)
        this.wrapper.query.context.statistics.cores_reused += reused
        return reused

    uint32_t harden() noexcept nogil:
        cdef Residual* residual = &this.residual
        cdef uint32_t count = residual.harden(this.wrapper.query.upper_bound - this.lower_bound)
        if count and is_on(&this.wrapper.logger):
            log_unaffordable(this, residual.hardened.end() - count, count, True)
        for index in range(residual.hardened.size - count, residual.hardened.size):
            this.queue_for_reuse(latest_occurrence(this.store.latest_as_condition,
                                                   negate(residual.hardened[index])))
        return count

    void assume_hardened() noexcept nogil:
        cdef uint32_t known = this.wrapper.assumptions.size
        this.wrapper.assume_hardened()
        for index in range(known, this.wrapper.assumptions.size):
            this.queue_for_reuse(latest_occurrence(this.store.latest_as_condition,
                                                   this.wrapper.assumptions[index]))

    void write(Objective* target) noexcept nogil:
        cdef Weight weight, opposite
        target.clear()
        target.lower_bound, target.certificate = this.lower_bound, this.support.certificate.sum
        for lit in this.residual.terms:
            weight, opposite = this.residual.weights[lit], residual_of(&this.residual, negate(lit))
            if weight > opposite:
                target.terms.push(term_of(lit, weight - opposite))
            if lit < negate(lit):
                target.lower_bound += min(weight, opposite)
        for step in range(this.steps.size):
            entry, core = &this.steps[step], this.store.cores[step]
            if entry.amount:
                target.cores.push(RelaxedCore(
                    target.lits.size, core.member_count, core.condition_count, entry.outputs.size,
                    core.forced, entry.amount, entry.constraint))
                target.lits.extend(members_of(&this.store, step), size_of(this, step))
                target.lits.extend(entry.outputs.data, entry.outputs.size)
        this.wrapper.query.context.stop.ticks += (
            this.residual.terms.size + this.steps.size + target.lits.size // 4)

    void publish() noexcept nogil:
        cdef Objective* shared = &this.wrapper.query.objective
        this.write(shared)
        for index in range(shared.terms.size):
            shared.terms[index].lit = external_or_defined(&this.wrapper, shared.terms[index].lit)
        for index in range(shared.lits.size):
            shared.lits[index] = external_or_defined(&this.wrapper, shared.lits[index])

    void report_bound() noexcept nogil:
        this.wrapper.query.raise_lower_bound_by(this.lower_bound, &this.support)

    void conclude(Vec[Lit]& core) noexcept nogil:
        cdef Query* query = this.wrapper.query
        if query.upper_bound == INFINITE_COST or is_on(&query.logger):
            this.wrapper.conclude(core)
        else:
            add_premises(this, core.data, core.size)
            query.raise_lower_bound_by(query.upper_bound, &this.support)

    void apply(uint32_t step, Weight amount) noexcept nogil:
        cdef RelaxationStep* entry = &this.steps[step]
        cdef Lit* members = members_of(&this.store, step)
        for index in range(this.store.cores[step].member_count):
            this.residual.set(members[index], this.residual.weights[members[index]] - amount)
        if amount and not entry.amount:
            this.live_lits += size_of(this, step)
            add_conditions(this, step)
        entry.amount += amount
        log_factor(this, entry.constraint, amount)
        for output in entry.outputs:
            this.raise_weight(output, amount)
        if this.store.cores[step].condition_count and not entry.is_listed_as_conditional:
            entry.is_listed_as_conditional = True
            this.conditional.push(step)
        this.lower_bound += <Cost>amount * this.store.cores[step].forced
        this.report_bound()

    void undo(uint32_t step, Weight amount) noexcept nogil:
        cdef RelaxationStep* entry = &this.steps[step]
        cdef Lit* members = members_of(&this.store, step)
        this.wrapper.query.context.statistics.steps_taken_back += 1
        entry.amount -= amount
        log_factor(this, entry.constraint, -<Cost>amount)
        if not entry.amount:
            this.live_lits -= size_of(this, step)
        this.lower_bound -= <Cost>amount * this.store.cores[step].forced
        for index in range(this.store.cores[step].member_count):
            this.raise_weight(members[index], amount)
        for output in entry.outputs:
            this.decreases.push(Decrease(output, amount))

    void raise_weight(Lit lit, Weight amount) noexcept nogil:
        cdef Weight before = residual_of(&this.residual, lit)
        this.residual.set(lit, before + amount)
        if before == 0 and amount:
            this.queue_for_reuse(latest_occurrence(this.store.latest_as_member, lit))

    bint apply_decreases() noexcept nogil:
        # The latest steps give back first: the least depends on them.
        cdef Stop* stop = &this.wrapper.query.context.stop
        while this.decreases.size:
            decrease = this.decreases.pop()
            link = latest_occurrence(this.store.latest_as_member, decrease.lit)
            while this.residual.weights[decrease.lit] < decrease.amount:
                step = this.store.occurrences[link].core
                link = this.store.occurrences[link].next
                if not this.steps[step].amount:
                    continue
                this.undo(step, min(this.steps[step].amount,
                                    decrease.amount - this.residual.weights[decrease.lit]))
                if is_stopped_after(stop, 4 * size_of(this, step)):
                    this.decreases.push(decrease)
                    return False
            this.residual.set(decrease.lit, this.residual.weights[decrease.lit] - decrease.amount)
            if is_stopped_after(stop, 10):
                return False
        return True

    bint undo_unsupported() noexcept nogil:
        cdef Query* query = this.wrapper.query
        cdef bint is_stopped = False
        if this.confirming_query != query.number:
            this.confirming_query, this.confirmed = query.number, 0
        cdef uint32_t read = this.confirmed
        while read < this.conditional.size and not is_stopped:
            step = this.conditional[read]
            read += 1
            if this.steps[step].amount and this.conditions_hold(step):
                this.conditional[this.confirmed] = step
                this.confirmed += 1
            else:
                this.steps[step].is_listed_as_conditional = False
                if this.steps[step].amount:
                    this.undo(step, this.steps[step].amount)
            is_stopped = is_stopped_after(&query.context.stop, 4 * size_of(this, step))
        this.conditional.erase(this.confirmed, read)
        return not is_stopped

    void queue_for_reuse(uint32_t occurrence) noexcept nogil:
        while occurrence != NONE:
            step = this.store.occurrences[occurrence].core
            occurrence = this.store.occurrences[occurrence].next
            this.wrapper.query.context.stop.ticks += 1
            if not this.steps[step].is_candidate:
                this.steps[step].is_candidate = True
                this.candidates.push(step)

    bint conditions_hold(uint32_t step) noexcept nogil:
        for index in range(this.store.cores[step].condition_count):
            if not this.residual.is_condition(conditions_of(&this.store, step)[index]):
                return False
        return True

    bint is_bloated() noexcept nogil:
        return has_outgrown(&this.growth, &this.wrapper, this.store.lits.size, this.live_lits)

    bint is_balanced() noexcept nogil:
        cdef Vec[Cost] balance
        cdef Cost bound = 0
        if this.residual.weights.size + this.store.lits.size > MAX_AUDITED:
            return True
        balance.grow(2 * this.wrapper.oracle.model.size)
        for lit in range(this.known_weights.size):
            balance[internal(&this.wrapper, lit)] += this.known_weights[lit]
        for step in range(this.steps.size):
            entry = &this.steps[step]
            if entry.amount and not this.conditions_hold(step):
                return False
            bound += <Cost>entry.amount * this.store.cores[step].forced
            for output in entry.outputs:
                balance[output] += entry.amount
            for index in range(this.store.cores[step].member_count):
                balance[members_of(&this.store, step)[index]] -= entry.amount
        for lit in range(balance.size):
            if balance[lit] != residual_of(&this.residual, lit):
                return False
        return bound == this.lower_bound

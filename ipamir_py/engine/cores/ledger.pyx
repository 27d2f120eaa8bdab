from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate
from ipamir_py.engine.base.stop cimport Stop, is_stopped_after, long_step
from ipamir_py.engine.cores.residual cimport residual_of
from ipamir_py.engine.cores.store cimport conditions_of, latest_occurrence, members_of
from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.workspace.workspace cimport inner, is_user_assumption, outer

cdef enum:
    MAX_AUDITED = 5000  # the checked build audits ledgers of up to so many literals


cdef inline Weight movable(Ledger* ledger, uint32_t step) noexcept nogil:
    return ledger.residual.least_weight(members_of(&ledger.store, step),
                                        ledger.store.cores[step].member_count)


cdef inline uint32_t size_of(Ledger* ledger, uint32_t step) noexcept nogil:
    return ledger.store.cores[step].member_count + ledger.store.cores[step].condition_count


cdef inline bint load_weights(Ledger* ledger) noexcept nogil:
    cdef Workspace* workspace = &ledger.workspace
    cdef Problem* problem = workspace.query.problem
    ledger.known_weights.grow(problem.weights.size)
    while True:
        lit = next_reweighted(&ledger.weight_reader, problem)
        if lit == NONE:
            return True
        known = ledger.known_weights[lit]
        ledger.known_weights[lit] = problem.weights[lit]
        if problem.weights[lit] > known:
            ledger.raise_weight(inner(workspace, lit), problem.weights[lit] - known)
        elif problem.weights[lit] < known:
            ledger.debts.push(Debt(inner(workspace, lit), known - problem.weights[lit]))
        if is_stopped_after(&workspace.query.context.stop, 20):
            return False


cdef inline void add_premises(Ledger* ledger, const Lit* lits, uint32_t count) noexcept nogil:
    for index in range(count):
        if not is_user_assumption(&ledger.workspace, lits[index]):
            continue
        lit = outer(&ledger.workspace, lits[index])
        if lit == NONE:  # a method's own, which may rest on any of the user's
            ledger.proof.premises.push(NONE)
        elif not ledger.is_premise[lit]:
            ledger.is_premise[lit] = True
            ledger.proof.premises.push(lit)


cdef inline void add_conditions(Ledger* ledger, uint32_t step) noexcept nogil:
    add_premises(ledger, conditions_of(&ledger.store, step),
                 ledger.store.cores[step].condition_count)


cdef inline void begin_proof(Ledger* ledger) noexcept nogil:
    for lit in ledger.proof.premises:
        if lit != NONE:
            ledger.is_premise[lit] = False
    ledger.is_premise.grow(ledger.known_weights.size)
    ledger.workspace.query.begin_proof(&ledger.proof)
    for step in ledger.conditional:
        if ledger.steps[step].amount:
            add_conditions(ledger, step)


cdef cppclass Ledger:
    void start(Query* query, Oracle* oracle) noexcept nogil:
        this.workspace.start(query, oracle)
        this.residual.start(&this.workspace)

    bint load() noexcept nogil:
        if not this.workspace.load():
            return False
        this.residual.soften()
        if not (this.park_unconditioned() and this.settle_debts()
                and load_weights(this) and this.settle_debts()):
            return False
        for assumption in this.workspace.assumptions:
            this.nominate(latest_occurrence(this.store.latest_as_condition, assumption))
        begin_proof(this)
        check(this.is_balanced(), "the ledger accounts for every weight")
        return True

    uint32_t take_core(Core* core, uint32_t forced) noexcept nogil:
        cdef uint32_t step = this.store.add(core, forced)
        this.workspace.query.context.stop.ticks += 20 + 8 * core.members.size
        this.steps.grow(step + 1)
        this.apply(step, movable(this, step))
        return step

    void add_output(uint32_t step, Lit output) noexcept nogil:
        this.steps[step].outputs.push(output)
        this.raise_weight(output, this.steps[step].amount)

    uint32_t reuse_cores(Weight least) noexcept nogil:
        # Oldest first, since a step's outputs can only be members of later ones.
        cdef Vec[uint32_t] due
        cdef Vec[uint32_t] too_light
        cdef Stop* stop = &this.workspace.query.context.stop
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
        this.workspace.query.context.statistics.cores_reused += reused
        return reused

    uint32_t harden() noexcept nogil:
        cdef Residual* residual = &this.residual
        cdef uint32_t count = residual.harden(this.workspace.query.upper_bound - this.lower_bound)
        for index in range(residual.hardened.size - count, residual.hardened.size):
            this.nominate(latest_occurrence(this.store.latest_as_condition,
                                            negate(residual.hardened[index])))
        return count

    void report_bound() noexcept nogil:
        this.workspace.query.raise_lower_bound_by(this.lower_bound, &this.proof)

    void conclude(Vec[Lit]& core) noexcept nogil:
        cdef Query* query = this.workspace.query
        if query.upper_bound == INFINITE_COST:
            this.workspace.conclude(core)
        else:
            add_premises(this, core.data, core.size)
            query.raise_lower_bound_by(query.upper_bound, &this.proof)

    void apply(uint32_t step, Weight amount) noexcept nogil:
        cdef Step* entry = &this.steps[step]
        cdef Lit* members = members_of(&this.store, step)
        for index in range(this.store.cores[step].member_count):
            this.residual.set(members[index], this.residual.weights[members[index]] - amount)
        if amount and not entry.amount:
            this.live_lits += size_of(this, step)
            add_conditions(this, step)
        entry.amount += amount
        for output in entry.outputs:
            this.raise_weight(output, amount)
        if this.store.cores[step].condition_count and not entry.is_listed_as_conditional:
            entry.is_listed_as_conditional = True
            this.conditional.push(step)
        this.lower_bound += <Cost>amount * this.store.cores[step].forced
        this.report_bound()

    void take_back(uint32_t step, Weight amount) noexcept nogil:
        cdef Step* entry = &this.steps[step]
        cdef Lit* members = members_of(&this.store, step)
        this.workspace.query.context.statistics.steps_taken_back += 1
        entry.amount -= amount
        if not entry.amount:
            this.live_lits -= size_of(this, step)
        this.lower_bound -= <Cost>amount * this.store.cores[step].forced
        for index in range(this.store.cores[step].member_count):
            this.raise_weight(members[index], amount)
        for output in entry.outputs:
            this.debts.push(Debt(output, amount))

    void raise_weight(Lit lit, Weight amount) noexcept nogil:
        cdef Weight before = residual_of(&this.residual, lit)
        this.residual.set(lit, before + amount)
        if before == 0 and amount:
            this.nominate(latest_occurrence(this.store.latest_as_member, lit))

    bint settle_debts() noexcept nogil:
        # The latest steps give back first: the least depends on them.
        cdef Stop* stop = &this.workspace.query.context.stop
        while this.debts.size:
            debt = this.debts.pop()
            link = latest_occurrence(this.store.latest_as_member, debt.lit)
            while this.residual.weights[debt.lit] < debt.amount:
                step = this.store.occurrences[link].core
                link = this.store.occurrences[link].next
                if not this.steps[step].amount:
                    continue
                this.take_back(step, min(this.steps[step].amount,
                                         debt.amount - this.residual.weights[debt.lit]))
                if is_stopped_after(stop, 4 * size_of(this, step)):
                    this.debts.push(debt)
                    return False
            this.residual.set(debt.lit, this.residual.weights[debt.lit] - debt.amount)
            if is_stopped_after(stop, 10):
                return False
        return True

    bint park_unconditioned() noexcept nogil:
        cdef Query* query = this.workspace.query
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
                    this.take_back(step, this.steps[step].amount)
            is_stopped = is_stopped_after(&query.context.stop, 4 * size_of(this, step))
        this.conditional.erase(this.confirmed, read)
        return not is_stopped

    void nominate(uint32_t occurrence) noexcept nogil:
        while occurrence != NONE:
            step = this.store.occurrences[occurrence].core
            occurrence = this.store.occurrences[occurrence].next
            this.workspace.query.context.stop.ticks += 1
            if not this.steps[step].is_candidate:
                this.steps[step].is_candidate = True
                this.candidates.push(step)

    bint conditions_hold(uint32_t step) noexcept nogil:
        for index in range(this.store.cores[step].condition_count):
            if not this.residual.is_condition(conditions_of(&this.store, step)[index]):
                return False
        return True

    bint is_bloated() noexcept nogil:
        cdef Problem* problem = this.workspace.query.problem
        cdef uint64_t extra = this.workspace.oracle.model.size - this.workspace.inner_variables.size
        return this.store.lits.size + extra > (
            16 * this.live_lits + problem.variables + constraint_words(problem) // 8
            + this.workspace.query.context.options.patience // 40)

    bint is_balanced() noexcept nogil:
        cdef Vec[Cost] balance
        cdef Cost bound = 0
        if this.residual.weights.size + this.store.lits.size > MAX_AUDITED:
            return True
        balance.grow(2 * this.workspace.oracle.model.size)
        for lit in range(this.known_weights.size):
            balance[inner(&this.workspace, lit)] += this.known_weights[lit]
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

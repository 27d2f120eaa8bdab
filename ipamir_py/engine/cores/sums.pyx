from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.base.sink cimport add_binary
from ipamir_py.engine.base.stop cimport Stop, hasten_poll, is_stopped_after_many, poll_if_due
from ipamir_py.engine.cores.cliques cimport take_cliques
from ipamir_py.engine.cores.store cimport members_of
from ipamir_py.engine.sat.oracle cimport Oracle, model_holds

cdef enum:
    LONGEST_CLAUSE = 100  # a longer core would hardly ever propagate


cdef inline uint32_t next_count(Ledger* ledger, uint32_t step) noexcept nogil:
    return ledger.steps[step].outputs.size + ledger.store.cores[step].forced + 1


cdef inline void note_unfinished(Sums* sums, uint32_t step) noexcept nogil:
    if next_count(sums.ledger, step) <= sums.ledger.store.cores[step].member_count:
        sums.unfinished.push(step)


cdef inline void note_outputs_used(Sums* sums, uint32_t step) noexcept nogil:
    """For every new step: a sum whose highest output it drains needs another."""
    cdef Lit* members = members_of(&sums.ledger.store, step)
    for index in range(sums.ledger.store.cores[step].member_count):
        member = members[index]
        if member < sums.topped_by.size and sums.topped_by[member] != NONE:
            note_unfinished(sums, sums.topped_by[member])
            sums.topped_by[member] = NONE


cdef inline bint model_pays_next(Ledger* ledger, uint32_t step) noexcept nogil:
    cdef Oracle* oracle = ledger.workspace.oracle
    cdef Lit* members = members_of(&ledger.store, step)
    cdef uint32_t count = 0
    for index in range(ledger.store.cores[step].member_count):
        count += model_holds(oracle, members[index])
    oracle.context.stop.ticks += ledger.store.cores[step].member_count >> 2
    return count >= next_count(ledger, step)


cdef inline void add_as_clause(Oracle* oracle, Core* core) noexcept nogil:
    cdef Vec[Lit] clause
    if core.members.size + core.conditions.size > LONGEST_CLAUSE:
        return
    clause.copy_from(core.members)
    for condition in core.conditions:
        clause.push(negate(condition))
    oracle.add_clause(clause.data, clause.size)


cdef inline void expose(Sums* sums, uint32_t step, Lit output) noexcept nogil:
    sums.topped_by.grow_with(output + 1, NONE)
    sums.topped_by[output] = step
    sums.ledger.workspace.oracle.prefer(negate(output))
    sums.ledger.add_output(step, output)


cdef inline bint is_eager(Ledger* ledger, uint32_t step) noexcept nogil:
    """A second true member is rare in a large core, and not expected in an abstraction."""
    return (ledger.store.cores[step].forced and ledger.store.cores[step].member_count
            <= ledger.workspace.oracle.context.options.lazy_core_size)


cdef cppclass Sums:
    void start(Ledger* ledger) noexcept nogil:
        this.ledger = ledger
        this.totalizer.start(ledger.workspace.oracle)
        this.totalizer.stop = &ledger.workspace.query.context.stop

    uint32_t take_core(Core* core) noexcept nogil:
        cdef uint32_t known = this.ledger.steps.size
        cdef uint32_t step = this.ledger.take_core(core, 1)
        if step < known:
            return step
        add_as_clause(this.ledger.workspace.oracle, core)
        note_outputs_used(this, step)
        note_unfinished(this, step)
        return step

    void take_at_most_ones() noexcept nogil:
        cdef uint32_t known = this.ledger.steps.size
        take_cliques(this.ledger)
        for step in range(known, this.ledger.steps.size):
            note_outputs_used(this, step)

    void add_abstraction(Core* group) noexcept nogil:
        cdef Oracle* oracle = this.ledger.workspace.oracle
        cdef uint32_t step = this.ledger.take_core(group, 0)
        cdef Lit any_true = positive(oracle.new_variable())
        for member in group.members:
            add_binary(oracle, negate(member), any_true)
        oracle.context.statistics.abstractions += 1
        expose(this, step, any_true)

    Lit extend_now(uint32_t step) noexcept nogil:
        if this.unfinished.size == 0 or this.unfinished.last() != step:
            return NONE
        output = this.add_next_output(step)
        if output != NONE:
            this.unfinished.pop()
        return output

    bint extend() noexcept nogil:
        cdef Ledger* ledger = this.ledger
        cdef Stop* stop = this.totalizer.stop
        cdef uint32_t kept = 0
        cdef bint any_paid = False
        cdef bint paid, is_due
        for step in this.unfinished:
            if next_count(ledger, step) > ledger.store.cores[step].member_count:
                continue
            paid = ledger.steps[step].amount > 0 and model_pays_next(ledger, step)
            any_paid |= paid
            is_due = paid or (ledger.steps[step].amount > 0 and is_eager(ledger, step))
            if is_due and not stop.stopped and this.add_next_output(step) != NONE:
                hasten_poll(stop, 50)
                poll_if_due(stop)
            else:
                this.unfinished[kept] = step
                kept += 1
        this.unfinished.truncate(kept)
        return any_paid

    bint extend_paid() noexcept nogil:
        cdef bint any_paid = False
        for step in range(this.ledger.steps.size):
            while this.ledger.steps[step].amount and model_pays_next(this.ledger, step):
                any_paid = True
                if this.add_next_output(step) == NONE:
                    return True
        return any_paid

    Lit add_next_output(uint32_t step) noexcept nogil:
        cdef Ledger* ledger = this.ledger
        cdef Lit output
        this.trees.grow_with(step + 1, NONE)
        if this.trees[step] == NONE:
            this.trees[step] = this.totalizer.build(members_of(&ledger.store, step),
                                                    ledger.store.cores[step].member_count)
            if is_stopped_after_many(this.totalizer.stop, ledger.store.cores[step].member_count):
                return NONE
        output = this.totalizer.at_least(this.trees[step], next_count(ledger, step))
        if output != NONE:
            expose(this, step, output)
        return output

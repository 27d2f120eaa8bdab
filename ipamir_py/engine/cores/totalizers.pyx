from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.base.stop cimport Stop, hasten_poll, is_stopped_after_many, poll_if_due
from ipamir_py.engine.cores.cliques cimport take_cliques
from ipamir_py.engine.cores.store cimport members_of
from ipamir_py.engine.encodings.sink cimport add_binary
from ipamir_py.engine.proof.thresholds cimport define_output
from ipamir_py.engine.sat.oracle cimport Oracle, model_holds
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

cdef enum:
    LONGEST_CLAUSE = 100  # a longer core would hardly ever propagate


cdef inline uint32_t next_count(Reformulation* objective, uint32_t step) noexcept nogil:
    return objective.steps[step].outputs.size + objective.store.cores[step].forced + 1


cdef inline void note_unfinished(CoreTotalizers* totalizers, uint32_t step) noexcept nogil:
    if next_count(totalizers.objective,
                  step) <= totalizers.objective.store.cores[step].member_count:
        totalizers.unfinished.push(step)


cdef inline void note_outputs_used(CoreTotalizers* totalizers, uint32_t step) noexcept nogil:
    """For every new step: a sum whose highest output it drains needs another."""
    cdef Lit* members = members_of(&totalizers.objective.store, step)
    for index in range(totalizers.objective.store.cores[step].member_count):
        member = members[index]
        if member < totalizers.topped_by.size and totalizers.topped_by[member] != NONE:
            note_unfinished(totalizers, totalizers.topped_by[member])
            totalizers.topped_by[member] = NONE


cdef inline bint model_pays_next(Reformulation* objective, uint32_t step) noexcept nogil:
    cdef Oracle* oracle = objective.wrapper.oracle
    cdef Lit* members = members_of(&objective.store, step)
    cdef uint32_t count = 0
    for index in range(objective.store.cores[step].member_count):
        count += model_holds(oracle, members[index])
    oracle.context.stop.ticks += objective.store.cores[step].member_count >> 2
    return count >= next_count(objective, step)


cdef inline void add_as_clause(Oracle* oracle, Core* core) noexcept nogil:
    cdef Vec[Lit] clause
    if core.members.size + core.conditions.size > LONGEST_CLAUSE:
        return
    clause.copy_from(core.members)
    for condition in core.conditions:
        clause.push(negate(condition))
    oracle.add_clause(clause.data, clause.size)


cdef inline void expose(CoreTotalizers* totalizers, uint32_t step, Lit output) noexcept nogil:
    totalizers.topped_by.grow_with(output + 1, NONE)
    totalizers.topped_by[output] = step
    totalizers.objective.wrapper.oracle.prefer(negate(output))
    totalizers.objective.add_counting_output(step, output)


cdef inline bint is_eager(Reformulation* objective, uint32_t step) noexcept nogil:
    """A second true member is rare in a large core, and not expected in an abstraction."""
    return (objective.store.cores[step].forced and objective.store.cores[step].member_count
            <= objective.wrapper.oracle.context.options.lazy_core_size)


cdef cppclass CoreTotalizers:
    void start(Reformulation* objective) noexcept nogil:
        this.objective = objective
        this.totalizer.start(&objective.wrapper)
        this.shared.forest = &this.totalizer
        this.totalizer.stop = &objective.wrapper.query.context.stop

    uint32_t take_core(Core* core) noexcept nogil:
        cdef uint32_t known = this.objective.steps.size
        cdef uint32_t step = this.objective.take_core(core, 1)
        if step < known:
            return step
        add_as_clause(this.objective.wrapper.oracle, core)
        note_outputs_used(this, step)
        note_unfinished(this, step)
        return step

    void take_at_most_ones() noexcept nogil:
        cdef uint32_t known = this.objective.steps.size
        take_cliques(this.objective)
        for step in range(known, this.objective.steps.size):
            note_outputs_used(this, step)

    Lit add_abstraction(Core* group) noexcept nogil:
        cdef OracleWrapper* wrapper = &this.objective.wrapper
        cdef uint32_t step = this.objective.take_core(group, 0)
        cdef Lit any_true = positive(wrapper.new_variable())
        define_output(&wrapper.logger, any_true, group.members.data, group.members.size, 1)
        for member in group.members:
            add_binary(wrapper, negate(member), any_true)
        wrapper.query.context.statistics.abstractions += 1
        note_outputs_used(this, step)
        expose(this, step, any_true)
        return any_true

    Lit extend_now(uint32_t step) noexcept nogil:
        if this.unfinished.size == 0 or this.unfinished.last() != step:
            return NONE
        output = this.add_next_output(step)
        if output != NONE:
            this.unfinished.pop()
        return output

    bint extend() noexcept nogil:
        cdef Reformulation* objective = this.objective
        cdef Stop* stop = this.totalizer.stop
        cdef uint32_t kept = 0
        cdef bint any_paid = False
        cdef bint paid, is_due
        for step in this.unfinished:
            if next_count(objective, step) > objective.store.cores[step].member_count:
                continue
            paid = objective.steps[step].amount > 0 and model_pays_next(objective, step)
            any_paid |= paid
            is_due = paid or (objective.steps[step].amount > 0 and is_eager(objective, step))
            if is_due and not stop.stopped and this.add_next_output(step) != NONE:
                hasten_poll(stop, 50)
                poll_if_due(stop)
            else:
                this.unfinished[kept] = step
                kept += 1
        this.unfinished.truncate(kept)
        return any_paid

    Lit add_next_output(uint32_t step) noexcept nogil:
        cdef Reformulation* objective = this.objective
        cdef Lit output
        this.trees.grow_with(step + 1, NONE)
        if this.trees[step] == NONE:
            this.trees[step] = this.shared.build(members_of(&objective.store, step),
                                                 objective.store.cores[step].member_count)
            if is_stopped_after_many(this.totalizer.stop, objective.store.cores[step].member_count):
                return NONE
        output = this.totalizer.at_least(this.trees[step], next_count(objective, step))
        if output != NONE:
            expose(this, step, output)
        return output

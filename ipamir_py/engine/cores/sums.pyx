from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.cores.store cimport members_of
from ipamir_py.engine.sat.oracle cimport Oracle, model_holds


cdef inline uint32_t next_count(Ledger* ledger, uint32_t step) noexcept nogil:
    return ledger.steps[step].outputs.size + 2


cdef inline void note_unfinished(Sums* sums, uint32_t step) noexcept nogil:
    if next_count(sums.ledger, step) <= sums.ledger.store.cores[step].member_count:
        sums.unfinished.push(step)


cdef inline bint model_pays_next(Ledger* ledger, uint32_t step) noexcept nogil:
    cdef Oracle* oracle = ledger.workspace.oracle
    cdef Lit* members = members_of(&ledger.store, step)
    cdef uint32_t count = 0
    for index in range(ledger.store.cores[step].member_count):
        count += model_holds(oracle, members[index])
    oracle.context.stop.ticks += ledger.store.cores[step].member_count >> 2
    return count >= next_count(ledger, step)


cdef cppclass Sums:
    void start(Ledger* ledger) noexcept nogil:
        this.ledger = ledger
        this.totalizer.start(ledger.workspace.oracle)

    void note_new_step(uint32_t step) noexcept nogil:
        cdef Lit* members = members_of(&this.ledger.store, step)
        for index in range(this.ledger.store.cores[step].member_count):
            member = members[index]
            if member < this.topped_by.size and this.topped_by[member] != NONE:
                note_unfinished(this, this.topped_by[member])
                this.topped_by[member] = NONE
        note_unfinished(this, step)

    Lit extend_now(uint32_t step) noexcept nogil:
        if this.unfinished.size == 0 or this.unfinished.last() != step:
            return NONE
        return this.add_next_output(this.unfinished.pop())

    bint extend() noexcept nogil:
        cdef Ledger* ledger = this.ledger
        cdef uint32_t lazy_size = ledger.workspace.oracle.context.options.lazy_core_size
        cdef uint32_t kept = 0
        cdef bint any_paid = False
        cdef bint paid
        for step in this.unfinished:
            paid = ledger.steps[step].amount > 0 and model_pays_next(ledger, step)
            any_paid |= paid
            if paid or (ledger.steps[step].amount
                        and ledger.store.cores[step].member_count <= lazy_size):
                this.add_next_output(step)
            else:
                this.unfinished[kept] = step
                kept += 1
        this.unfinished.truncate(kept)
        return any_paid

    Lit add_next_output(uint32_t step) noexcept nogil:
        cdef Ledger* ledger = this.ledger
        cdef Lit output
        this.trees.grow_with(step + 1, NONE)
        if this.trees[step] == NONE:
            this.trees[step] = this.totalizer.build(members_of(&ledger.store, step),
                                                    ledger.store.cores[step].member_count)
        output = this.totalizer.at_least(this.trees[step], next_count(ledger, step))
        this.topped_by.grow_with(output + 1, NONE)
        this.topped_by[output] = step
        ledger.workspace.oracle.prefer(negate(output))
        ledger.add_output(step, output)
        return output

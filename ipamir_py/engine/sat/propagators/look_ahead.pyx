from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.stop cimport Stop, should_yield
from ipamir_py.engine.proof.logger cimport Logger, begin_lemma, end_list, is_on, put_negations
from ipamir_py.engine.sat.cdcl.trail cimport Span, level_of, probe_lit

cdef enum:
    LONG_LOOK = 1000000  # ticks, after which it ends with the turn


cdef cppclass LookAhead:
    void start(Trail* trail, Analysis* analysis, Vec[Lit]* order) noexcept nogil:
        this.trail = trail
        this.analysis = analysis
        this.order = order

    Cost run(Cost slack) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Stop* stop = &trail.context.stop
        cdef uint64_t patience = stop.ticks + LONG_LOOK
        cdef Cost bound = 0
        cdef uint32_t place = 0
        cdef uint32_t scanned, lowest
        cdef Lit forced
        cdef bint consistent
        this.base_level = trail.level
        this.resume.clear()
        trail.context.stop.ticks += this.order.size >> 2
        while place < this.order.size and bound <= slack:
            soft = this.order.data[place]
            place += 1
            if trail.values[soft] or not this.residual[soft]:
                continue
            if should_yield(stop) and (stop.stopped or stop.ticks > patience):
                break
            this.resume.push(place - 1)
            scanned = trail.lits.size
            consistent = probe_lit(trail, negate(soft))
            while bound <= slack:
                while scanned < trail.lits.size and not this.residual[trail.lits[scanned]]:
                    scanned += 1
                forced = trail.lits[scanned] if scanned < trail.lits.size else NONE
                if forced == NONE and consistent:
                    break
                bound += this.take_core(forced)
                lowest = NONE
                for member in this.core:
                    if member != forced and not this.residual[member]:
                        lowest = min(lowest, level_of(trail, member))
                if lowest != NONE:
                    trail.undo_probes(lowest - 1)
                    place = this.resume[lowest - 1 - this.base_level]
                    this.resume.truncate(lowest - 1 - this.base_level)
                    break
        trail.undo_probes(this.base_level)
        return bound

    Weight take_core(Lit forced) noexcept nogil:
        # `forced` is a soft literal that became true, or NONE after a conflict.
        cdef Weight amount = <Weight>-1
        this.core.clear()
        if forced == NONE:
            this.analysis.trace(this.trail.conflict, this.base_level)
        else:
            this.core.push(forced)
            this.analysis.trace(Span(&forced, 1), this.base_level)
        for root in this.analysis.roots:
            this.core.push(negate(root))
        for member in this.core:
            amount = min(amount, this.residual[member])
        for member in this.core:
            this.residual[member] -= amount
            this.used.push(member)
        if is_on(&this.trail.logger):
            this.taken.push(ranked(amount, this.used.size))
        for reason in this.analysis.boundary:
            if not this.marks[reason]:
                this.marks[reason] = True
                this.reasons.push(reason)
        this.trail.context.stop.ticks += 4 + this.core.size
        return amount

    void add_cores() noexcept nogil:
        cdef Logger* logger = &this.trail.logger
        cdef uint32_t first = 0
        for core in this.taken:
            begin_lemma(logger, core.key)
            put_negations(logger, this.used.data + first, core.item - first)
            end_list(logger)
            first = core.item

    void restore(Vec[Weight]& weights) noexcept nogil:
        for member in this.used:
            this.residual[member] = weights[member]
        this.used.clear()
        this.taken.clear()
        for reason in this.reasons:
            this.marks[reason] = False
        this.reasons.clear()

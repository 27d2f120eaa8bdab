from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport INFINITE_COST, negate
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.sat.oracle cimport Oracle, model_holds
from ipamir_py.engine.wrapper.wrapper cimport is_user_assumption

cdef enum:
    LISTED = 1
    CHANGED = 2
    WAITING = 4
    ASSUMED = 8
    HARDENED = 16


cdef inline void enlist(Residual* residual, Vec[Lit]& lits, uint8_t flag, Lit lit) noexcept nogil:
    if not residual.flags[lit] & flag:
        lits.push(lit)
        residual.flags[lit] |= flag


cdef inline Weight stratum_below(Weight heaviest) noexcept nogil:
    return heaviest // 2 + 1


cdef cppclass Residual:
    void start(OracleWrapper* wrapper) noexcept nogil:
        this.wrapper = wrapper
        this.threshold = 1
        this.lightest = <Weight>-1
        this.hardened_gap = INFINITE_COST

    void set(Lit lit, Weight weight) noexcept nogil:
        if lit >= this.weights.size:
            this.weights.grow(2 * this.wrapper.oracle.model.size)
            this.flags.grow(this.weights.size)
        this.weights[lit] = weight
        enlist(this, this.terms, LISTED, lit)
        enlist(this, this.changed, CHANGED, lit)
        if weight:
            this.heaviest = max(this.heaviest, weight)
            this.lightest = min(this.lightest, weight)

    bint assume_stratum() noexcept nogil:
        cdef Oracle* oracle = this.wrapper.oracle
        for index in range(this.changed.size):
            if index and is_stopped_after(&oracle.context.stop, 10):
                this.changed.erase(0, index)
                return False
            oracle.context.stop.ticks += 1
            lit = this.changed[index]
            this.flags[lit] &= ~CHANGED
            if this.weights[lit] >= this.threshold or this.flags[lit] & HARDENED:
                if not this.flags[lit] & ASSUMED:
                    this.flags[lit] |= ASSUMED
                    oracle.assume(negate(lit))
                continue
            if this.flags[lit] & ASSUMED:
                this.flags[lit] &= ~ASSUMED
                oracle.retract(negate(lit))
            if this.weights[lit]:
                enlist(this, this.waiting, WAITING, lit)
        this.changed.clear()
        return True

    void retract_all() noexcept nogil:
        for lit in this.terms:
            if this.flags[lit] & ASSUMED:
                this.flags[lit] &= ~ASSUMED
                this.wrapper.oracle.retract(negate(lit))
                enlist(this, this.changed, CHANGED, lit)

    void restratify() noexcept nogil:
        cdef Weight heaviest = 0
        if this.heaviest <= this.lightest or not this.wrapper.oracle.context.options.stratify:
            return
        for lit in this.terms:
            if this.weights[lit]:
                heaviest = max(heaviest, this.weights[lit])
                enlist(this, this.changed, CHANGED, lit)
        this.threshold = stratum_below(heaviest)

    bint next_stratum() noexcept nogil:
        cdef Oracle* oracle = this.wrapper.oracle
        cdef Weight heaviest = 0
        cdef uint32_t kept = 0
        for lit in this.waiting:
            if model_holds(oracle, lit):
                heaviest = max(heaviest, this.weights[lit])
        this.threshold = min(this.threshold, stratum_below(heaviest))
        oracle.context.stop.ticks += this.waiting.size
        for lit in this.waiting:
            if 0 < this.weights[lit] < this.threshold:
                this.waiting[kept] = lit
                kept += 1
            else:
                this.flags[lit] &= ~WAITING
                enlist(this, this.changed, CHANGED, lit)
        this.waiting.truncate(kept)
        return heaviest > 0

    uint32_t harden(Cost gap) noexcept nogil:
        cdef Context* context = this.wrapper.oracle.context
        cdef uint32_t before = this.hardened.size
        # With equal weights, one more core closes any gap that hardening could use.
        if (not context.options.harden or this.heaviest <= this.lightest
                or gap > this.heaviest or gap >= this.hardened_gap):
            return 0
        this.hardened_gap = gap
        context.stop.ticks += this.terms.size >> 1
        for lit in this.terms:
            if this.weights[lit] >= gap and this.weights[lit]:
                enlist(this, this.hardened, HARDENED, lit)
                enlist(this, this.changed, CHANGED, lit)
        context.statistics.hardened += this.hardened.size - before
        return this.hardened.size - before

    void soften() noexcept nogil:
        for lit in this.hardened:
            this.flags[lit] &= ~HARDENED
            enlist(this, this.changed, CHANGED, lit)
        this.hardened.clear()
        this.hardened_gap = INFINITE_COST

    bint is_condition(Lit assumption) noexcept nogil:
        return is_user_assumption(this.wrapper, assumption) or (
            negate(assumption) < this.flags.size and this.flags[negate(assumption)] & HARDENED)

    void split(Vec[Lit]& assumptions, Core* core) noexcept nogil:
        core.members.clear()
        core.conditions.clear()
        for assumption in assumptions:
            if this.is_condition(assumption):
                core.conditions.push(assumption)
            else:
                core.members.push(negate(assumption))

    Weight least_weight(const Lit* lits, uint32_t count) noexcept nogil:
        cdef Weight least = <Weight>-1
        for index in range(count):
            least = min(least, this.weights[lits[index]])
            if least == 0:
                break
        return least

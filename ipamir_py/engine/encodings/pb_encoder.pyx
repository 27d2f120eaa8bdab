from ipamir_py.engine.base.arithmetic cimport common_divisor
from ipamir_py.engine.base.constraints cimport term_of
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate, positive
from ipamir_py.engine.base.stop cimport spend
from ipamir_py.engine.encodings.sink cimport add_unit
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.logger cimport end_list, is_on, name_of, put_term, set_name
from ipamir_py.engine.proof.thresholds cimport begin_form, log_threshold, propagate_meaning

cdef enum:
    DEFAULT_UNARY_LIMIT = 4000
    MAX_UNARY_STEPS = 8000000
    MAX_UNARY_INPUTS = 1 << 18  # freeing a larger tree would delay a stop
    MANY_SUMS = 4  # for each input
    BATCH = 65536  # inputs taken in between two polls


cdef inline void merge_in_batch(PbEncoder* total) noexcept nogil:
    """Equal weights become neighbours, which keeps the distinct sums few."""
    cdef Vec[Ranked] order
    cdef Vec[Term] batch
    for index in range(total.encoded, min(total.inputs.size, total.encoded + <uint32_t>BATCH)):
        order.push(ranked(total.inputs[index].weight, index))
    order.sort()
    for entry in order:
        batch.push(total.inputs[entry.item])
    total.totalizer.merge_in(batch.data, batch.size)
    total.encoded += batch.size


cdef inline void turn_binary(PbEncoder* total) noexcept nogil:
    total.totalizer.nodes.release()
    total.encoded = 0
    total.is_binary = True


cdef inline Lit new_threshold(PbEncoder* total, Cost bound) noexcept nogil:
    """A literal with no clauses yet. To a proof it says that the inputs weigh more than that."""
    cdef Lit lit = positive(total.sink.new_variable())
    cdef Logger* logger = &total.sink.logger
    cdef Label form
    if is_on(logger):
        form = begin_form(logger)
        for term in total.inputs:
            put_term(logger, term.lit, term.weight)
        end_list(logger)
        set_name(logger, lit, log_threshold(logger, form, bound + 1))
    return lit


cdef cppclass PbEncoder:
    void start(ClauseSink* sink) noexcept nogil:
        this.sink = sink
        this.unary_limit = DEFAULT_UNARY_LIMIT

    void add(Lit lit, Weight weight) noexcept nogil:
        if weight:
            this.inputs.push(term_of(lit, weight))
            this.total += weight
            this.divisor = common_divisor(weight, this.divisor)

    Lit exceeds(Cost bound) noexcept nogil:
        cdef Lit lit = NONE
        if not 0 <= bound < this.total:
            lit = new_threshold(this, bound)
            if bound < 0:
                if is_on(&this.sink.logger):
                    propagate_meaning(&this.sink.logger, negate(lit))
                add_unit(this.sink, lit)
            return lit
        if not this.is_binary:
            lit = this.exceeds_in_unary(bound)
        return this.exceeds_in_binary(bound) if this.is_binary else lit

    Lit exceeds_in_unary(Cost bound) noexcept nogil:
        cdef uint64_t max_steps = min(this.unary_limit * this.inputs.size,
                                      <uint64_t>MAX_UNARY_STEPS)
        if this.inputs.size > MAX_UNARY_INPUTS:
            turn_binary(this)
            return NONE
        while this.encoded < this.inputs.size:
            merge_in_batch(this)
            if this.encoded < this.inputs.size and not spend(this.stop, 20 * BATCH):
                return NONE
        if this.totalizer.plan(bound, max_steps, this.stop):
            if not this.totalizer.emit(this.sink, this.stop):
                return NONE
            return this.totalizer.nodes.last().outputs[this.totalizer.first_above(bound)]
        if this.totalizer.steps > max_steps:
            turn_binary(this)
        return NONE

    Lit exceeds_in_binary(Cost bound) noexcept nogil:
        while this.encoded < this.inputs.size:
            this.adder.add(this.inputs[this.encoded].lit, this.inputs[this.encoded].weight)
            this.encoded += 1
            if not spend(this.stop, 8):
                return NONE
        if not this.adder.emit(this.sink, this.stop):
            return NONE
        lit = new_threshold(this, bound)
        this.adder.detect(this.sink, bound, lit)
        return lit

    Excess excess_of(Lit exceeded) noexcept nogil:
        if not is_on(&this.sink.logger) or (this.inputs.size and exceeded == this.inputs[0].lit):
            return Excess(0, 1)
        return Excess(name_of(&this.sink.logger, exceeded), this.divisor)

    Cost next_sum(Cost bound) noexcept nogil:
        if bound >= this.total:
            return INFINITE_COST
        if this.is_binary:
            return (bound // <Cost>this.divisor + 1) * <Cost>this.divisor
        return this.totalizer.nodes.last().sums[this.totalizer.first_above(bound)]

    bint has_many_sums() noexcept nogil:
        return this.is_binary or (this.totalizer.nodes.size > 0 and (
            this.totalizer.nodes.last().sums.size > MANY_SUMS * this.inputs.size))

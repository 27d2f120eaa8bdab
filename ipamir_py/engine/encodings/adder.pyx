from ipamir_py.engine.base.literals cimport negate, positive
from ipamir_py.engine.base.stop cimport spend
from ipamir_py.engine.encodings.sink cimport add_binary, add_ternary
from ipamir_py.engine.proof.consequences cimport log_clause
from ipamir_py.engine.proof.logger cimport (
    PROPAGATED, Logger, add_certificate, add_constraint, add_meaning, begin_claim, begin_derivation,
    divide_sum, end_as_clause, end_step, end_with_sum, extend_certificate, is_on, name_of,
    put_negations)
from ipamir_py.engine.proof.thresholds cimport define_gate


cdef inline Lit define_parity(
    ClauseSink* sink, const Lit* bits, uint32_t count, Lit carry
) noexcept nogil:
    cdef Lit parity = positive(sink.new_variable())
    cdef Lit[5] inputs = [negate(carry), negate(carry), bits[0], bits[1], bits[count - 1]]
    cdef Lit[4] clause
    cdef uint32_t values
    define_gate(&sink.logger, parity, inputs, 2 + count, 3)
    for values in range(1u << count):
        clause[count] = negate(parity)
        for index in range(count):
            clause[index] = bits[index]
            if (values >> index) & 1:
                clause[index] = negate(bits[index])
                clause[count] = negate(clause[count])
        log_clause(&sink.logger, clause, count + 1)
        sink.add_clause(clause, count + 1)
    return parity


cdef inline Lit define_carry(ClauseSink* sink, const Lit* bits, uint32_t count) noexcept nogil:
    cdef Lit carry = positive(sink.new_variable())
    define_gate(&sink.logger, carry, bits, count, 2)
    for second in range(count):
        if count == 2:
            add_binary(sink, bits[second], negate(carry))
        for first in range(second):
            add_ternary(sink, negate(bits[first]), negate(bits[second]), carry)
            if count == 3:
                add_ternary(sink, bits[first], bits[second], negate(carry))
    return carry


cdef inline Label log_addition(Logger* logger, Lit carry, Lit parity) noexcept nogil:
    """Its bits add up to at least twice the carry, plus the parity."""
    cdef Label label = begin_derivation(logger)
    add_meaning(logger, name_of(logger, carry), 2)
    add_meaning(logger, name_of(logger, parity), 1)
    divide_sum(logger, 3)
    end_step(logger)
    return label


cdef inline Label log_bits_limit(Adder* adder, Logger* logger, Lit exceeded) noexcept nogil:
    """Unless that is true, the bits are below its threshold."""
    cdef Label label = begin_derivation(logger)
    add_certificate(logger, adder.certificate)
    add_meaning(logger, name_of(logger, negate(exceeded)), 1)
    end_step(logger)
    return label


cdef inline void log_detection(Logger* logger, Vec[Lit]& clause, Label limit) noexcept nogil:
    begin_claim(logger, PROPAGATED)
    put_negations(logger, clause.data, clause.size)
    end_as_clause(logger)
    add_constraint(logger, limit, 1)
    end_with_sum(logger)


cdef cppclass Adder:
    void add(Lit lit, Weight weight) noexcept nogil:
        cdef uint32_t place = 0
        while weight:
            this.columns.grow(place + 1)
            if weight & 1:
                this.columns[place].bits.push(lit)
            weight >>= 1
            place += 1

    bint emit(ClauseSink* sink, Stop* stop) noexcept nogil:
        cdef uint32_t place = 0
        cdef uint32_t count
        while place < this.columns.size:
            column = &this.columns[place]
            count = min(column.bits.size - column.used, 3u)
            if count < 2:
                place += 1
                continue
            carry = define_carry(sink, &column.bits[column.used], count)
            column.bits.push(define_parity(sink, &column.bits[column.used], count, carry))
            if is_on(&sink.logger):
                addition = log_addition(&sink.logger, carry, column.bits.last())
                this.certificate = extend_certificate(&sink.logger, this.certificate, addition,
                                                      <Cost>1 << place)
            column.used += count
            this.columns.grow(place + 2)
            this.columns[place + 1].bits.push(carry)
            if not spend(stop, 64):
                return False
        return True

    void detect(ClauseSink* sink, Cost bound, Lit exceeded) noexcept nogil:
        # A greater sum has a 1 where the bound has a 0, and all the bound's higher ones.
        cdef Vec[Lit] clause
        cdef uint32_t place = this.columns.size
        cdef Logger* logger = &sink.logger
        cdef Label limit = log_bits_limit(this, logger, exceeded) if is_on(logger) else 0
        clause.push(exceeded)
        while place:
            place -= 1
            column = &this.columns[place]
            if (bound >> place) & 1:
                if column.bits.size == 0:
                    break
                clause.push(negate(column.bits.last()))
            elif column.bits.size:
                clause.push(negate(column.bits.last()))
                if limit:
                    log_detection(&sink.logger, clause, limit)
                sink.add_clause(clause.data, clause.size)
                clause.pop()

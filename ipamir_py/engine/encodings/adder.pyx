from ipamir_py.engine.base.literals cimport negate, positive
from ipamir_py.engine.base.sink cimport add_binary, add_ternary
from ipamir_py.engine.base.stop cimport spend


cdef inline Lit define_parity(ClauseSink* sink, const Lit* bits, uint32_t count) noexcept nogil:
    cdef Lit parity = positive(sink.new_variable())
    cdef Lit[4] clause
    cdef uint32_t values
    for values in range(1u << count):
        clause[count] = negate(parity)
        for index in range(count):
            clause[index] = bits[index]
            if (values >> index) & 1:
                clause[index] = negate(bits[index])
                clause[count] = negate(clause[count])
        sink.add_clause(clause, count + 1)
    return parity


cdef inline Lit define_carry(ClauseSink* sink, const Lit* bits, uint32_t count) noexcept nogil:
    cdef Lit carry = positive(sink.new_variable())
    for second in range(count):
        if count == 2:
            add_binary(sink, bits[second], negate(carry))
        for first in range(second):
            add_ternary(sink, negate(bits[first]), negate(bits[second]), carry)
            if count == 3:
                add_ternary(sink, bits[first], bits[second], negate(carry))
    return carry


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
            column.bits.push(define_parity(sink, &column.bits[column.used], count))
            column.used += count
            this.columns.grow(place + 2)
            this.columns[place + 1].bits.push(carry)
            if not spend(stop, 64):
                return False
        return True

    Lit exceeds(ClauseSink* sink, Cost bound) noexcept nogil:
        # A greater sum has a 1 where the bound has a 0, and all the bound's higher ones.
        cdef Vec[Lit] clause
        cdef uint32_t place = this.columns.size
        clause.push(positive(sink.new_variable()))
        while place:
            place -= 1
            column = &this.columns[place]
            if (bound >> place) & 1:
                if column.bits.size == 0:
                    break
                clause.push(negate(column.bits.last()))
            elif column.bits.size:
                clause.push(negate(column.bits.last()))
                sink.add_clause(clause.data, clause.size)
                clause.pop()
        return clause[0]

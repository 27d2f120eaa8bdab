from libc.stdint cimport int32_t

from ipamir_py.engine.base.constraints cimport term_of
from ipamir_py.engine.problem.variables cimport export_lit, find_lit

cdef enum:
    IS_ROW = 256


cdef cppclass Shelf:
    void put_clause(Variables* variables, uint8_t kind, const Lit* lits,
                    uint32_t size) noexcept nogil:
        this.words.push(<uint64_t>size << 32 | kind)
        for index in range(size):
            this.words.push(<uint32_t>export_lit(variables, lits[index]))

    void put_row(Variables* variables, uint8_t kind, Row row) noexcept nogil:
        this.words.push(<uint64_t>row.size << 32 | IS_ROW | kind)
        this.words.push(<uint64_t>(row.bound >> 64))
        this.words.push(<uint64_t>row.bound)
        for term in row:
            this.words.push(<uint32_t>export_lit(variables, term.lit))
            this.words.push(term.weight)

    uint8_t read(Variables* variables, uint32_t* cursor, Vec[Lit]& lits, Vec[Term]& terms,
                 Cost* bound) noexcept nogil:
        cdef uint64_t* word = &this.words[cursor[0]]
        cdef uint64_t head = word[0]
        lits.clear()
        terms.clear()
        word += 1
        if head & IS_ROW:
            bound[0] = (<Cost>word[0] << 64) + <Cost>word[1]
            word += 2
        for _ in range(head >> 32):
            lit = find_lit(variables, <int32_t>word[0])
            if head & IS_ROW:
                word += 1
                terms.push(term_of(lit, word[0]))
            else:
                lits.push(lit)
            word += 1
        cursor[0] = word - this.words.data
        return <uint8_t>head

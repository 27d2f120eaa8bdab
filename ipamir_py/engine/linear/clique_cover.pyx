from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.literals cimport NONE


cdef enum:
    MOST_VARIABLES = 2048
    MOST_TICKS = 1000000
    GROWTH = 3  # the rows may be so many times as long as the clauses


cdef inline uint64_t bit_of(Lit lit) noexcept nogil:
    return <uint64_t>1 << (lit & 63)


cdef inline uint32_t word_of(CliqueCover* cover, Lit owner, Lit lit) noexcept nogil:
    return owner * cover.words + (lit >> 6)


cdef inline void build_graph(CliqueCover* cover, uint32_t literals) noexcept nogil:
    cover.words = (literals + 63) // 64
    cover.neighbours.clear()
    cover.neighbours.grow(literals * cover.words)
    for place in range(cover.pairs.size):
        lit, other = cover.pairs[place], cover.pairs[place ^ 1]
        if lit != other:
            cover.neighbours[word_of(cover, lit, other)] |= bit_of(other)
    cover.uncovered.copy_from(cover.neighbours)


cdef inline void admit(CliqueCover* cover, Lit lit) noexcept nogil:
    for member in cover.members:
        cover.uncovered[word_of(cover, member, lit)] &= ~bit_of(lit)
        cover.uncovered[word_of(cover, lit, member)] &= ~bit_of(member)
    cover.members.push(lit)
    for word in range(cover.words):
        cover.candidates[word] &= cover.neighbours[lit * cover.words + word]


cdef inline Lit next_member(CliqueCover* cover) noexcept nogil:
    """If possible, one that takes in a new clause."""
    cdef Lit found = NONE
    cdef uint64_t fresh
    for word in range(cover.words):
        if cover.candidates[word]:
            fresh = cover.candidates[word] & cover.uncovered[cover.members[0] * cover.words + word]
            if fresh:
                return 64 * word + lowest_bit(fresh)
            if found == NONE:
                found = 64 * word + lowest_bit(cover.candidates[word])
    return found


cdef inline void grow_clique(CliqueCover* cover, Lit first, Lit second) noexcept nogil:
    cover.members.clear()
    cover.candidates.clear()
    cover.candidates.grow_with(cover.words, ~<uint64_t>0)
    admit(cover, first)
    while second != NONE:
        admit(cover, second)
        second = next_member(cover)


cdef cppclass CliqueCover:
    void add_rows(Program* program) noexcept nogil:
        cdef bint has_graph = this.pairs.size and program.costs.size <= MOST_VARIABLES
        cdef uint64_t deadline = program.stop.ticks + MOST_TICKS
        cdef uint32_t most_terms = program.terms.size + GROWTH * this.pairs.size
        if has_graph:
            build_graph(this, 2 * program.costs.size)
            program.stop.ticks += this.neighbours.size // 8 + this.pairs.size
        for pair in range(this.pairs.size // 2):
            first, second = this.pairs[2 * pair], this.pairs[2 * pair + 1]
            this.members.clear()
            this.members.extend(&this.pairs[2 * pair], 2)
            if has_graph and first != second:
                if not this.uncovered[word_of(this, first, second)] & bit_of(second):
                    continue
                if program.stop.ticks < deadline and program.terms.size < most_terms:
                    grow_clique(this, first, second)
                    program.stop.ticks += this.members.size * (this.words + this.members.size) // 4
            for member in this.members:
                program.add_term(member, 1)
            program.end_row(this.members.size - 1)
        this.pairs.clear()

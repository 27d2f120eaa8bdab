from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, Weight, negate, positive
from ipamir_py.engine.encodings.pb_encoder cimport PbEncoder
from ipamir_py.engine.encodings.sink cimport add_binary, add_ternary
from ipamir_py.engine.encodings.totalizer cimport Totalizer

cdef enum:
    MOST_PAIRWISE = 5  # up to here, at-most-one is smallest with no auxiliary variable
    MOST_UNARY_CLAUSES = 1 << 22


cdef inline void require(RowEncoder* encoder, Vec[Lit]& clause) noexcept nogil:
    """Adds the clause, with the relaxation literal, and empties it."""
    if encoder.row.relax_lit != NONE:
        clause.push(encoder.row.relax_lit)
    encoder.sink.add_clause(clause.data, clause.size)
    clause.clear()


cdef inline void forbid(RowEncoder* encoder, Lit lit) noexcept nogil:
    cdef Vec[Lit] clause
    clause.push(negate(lit))
    require(encoder, clause)


cdef inline void encode_pairwise(RowEncoder* encoder) noexcept nogil:
    cdef Vec[Lit] clause
    for second in range(encoder.row.size):
        for first in range(second):
            clause.push(negate(encoder.row.terms[first].lit))
            clause.push(negate(encoder.row.terms[second].lit))
            require(encoder, clause)


cdef inline void encode_few_true(RowEncoder* encoder, uint32_t most) noexcept nogil:
    cdef Totalizer totalizer
    cdef Vec[Lit] inputs
    for term in encoder.row:
        inputs.push(term.lit)
    totalizer.start(encoder.sink)
    tree = totalizer.build(inputs.data, inputs.size)
    forbid(encoder, totalizer.at_least(tree, most + 1))


cdef inline void encode_few_false(RowEncoder* encoder, uint32_t fewest) noexcept nogil:
    """At least `fewest` are false, by a sequential counter. A totalizer would count the many."""
    cdef Vec[Lit] reached  # reached[k] implies that more than k of the literals so far are false
    cdef Lit counter
    cdef uint32_t count
    for term in encoder.row:
        if reached.size < fewest:
            reached.push(NONE)
        for count in range(reached.size, 0, -1):
            counter = positive(encoder.sink.new_variable())
            if reached[count - 1] == NONE:
                add_binary(encoder.sink, negate(counter), negate(term.lit))
            else:
                add_ternary(encoder.sink, negate(counter), reached[count - 1], negate(term.lit))
            if count > 1:
                add_binary(encoder.sink, negate(counter), reached[count - 2])
            reached[count - 1] = counter
    forbid(encoder, negate(reached.last()))


cdef inline void encode_weighted(RowEncoder* encoder) noexcept nogil:
    cdef Vec[PbEncoder] owner  # unlike a plain local, what it holds starts at zero
    cdef PbEncoder* total = owner.push_blank()
    total.start(encoder.sink)
    for term in encoder.row:
        total.add(term.lit, term.weight)
    forbid(encoder, total.exceeds(encoder.row.bound))


cdef cppclass RowEncoder:
    void encode(Row row, ClauseSink* sink) noexcept nogil:
        cdef Weight weight = row.terms[0].weight
        cdef uint32_t most = <uint32_t>min(row.bound // <Cost>weight, <Cost>row.size)
        cdef bint is_cardinality = True
        this.row, this.sink = row, sink
        for term in row:
            is_cardinality &= term.weight == weight
        if not is_cardinality or <Cost>row.size * min(most, row.size - most) > MOST_UNARY_CLAUSES:
            encode_weighted(this)
        elif most == 1 and row.size <= MOST_PAIRWISE:
            encode_pairwise(this)
        elif 4 * <Cost>(row.size - most) < row.size:
            encode_few_false(this, row.size - most)
        else:
            encode_few_true(this, most)

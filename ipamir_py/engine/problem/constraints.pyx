from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport NONE, Weight, negate, positive
from ipamir_py.engine.base.sink cimport add_binary, add_ternary
from ipamir_py.engine.encodings.totalizer cimport Totalizer
from ipamir_py.engine.encodings.weighted_bound cimport WeightedSum

cdef enum:
    MOST_PAIRWISE = 5  # up to here, at-most-one is smallest with no auxiliary variable
    MOST_UNARY_CLAUSES = 1 << 22


cdef inline void require(Constraint* constraint, ClauseSink* sink, Vec[Lit]& clause) noexcept nogil:
    """Adds the clause, with the escape, and empties it."""
    if constraint.escape != NONE:
        clause.push(constraint.escape)
    sink.add_clause(clause.data, clause.size)
    clause.clear()


cdef inline void forbid(Constraint* constraint, ClauseSink* sink, Lit lit) noexcept nogil:
    cdef Vec[Lit] clause
    clause.push(negate(lit))
    require(constraint, sink, clause)


cdef inline void encode_pairwise(Constraint* constraint, ClauseSink* sink) noexcept nogil:
    cdef Vec[Lit] clause
    for second in range(constraint.terms.size):
        for first in range(second):
            clause.push(negate(constraint.terms[first].lit))
            clause.push(negate(constraint.terms[second].lit))
            require(constraint, sink, clause)


cdef inline void encode_few_true(
    Constraint* constraint, ClauseSink* sink, uint32_t most
) noexcept nogil:
    cdef Totalizer totalizer
    cdef Vec[Lit] inputs
    for term in constraint.terms:
        inputs.push(term.lit)
    totalizer.start(sink)
    tree = totalizer.build(inputs.data, inputs.size)
    forbid(constraint, sink, totalizer.at_least(tree, most + 1))


cdef inline void encode_few_false(
    Constraint* constraint, ClauseSink* sink, uint32_t fewest
) noexcept nogil:
    """At least `fewest` are false, by a sequential counter. A totalizer would count the many."""
    cdef Vec[Lit] reached  # reached[k] implies that more than k of the literals so far are false
    cdef Lit counter
    cdef uint32_t count
    for term in constraint.terms:
        if reached.size < fewest:
            reached.push(NONE)
        for count in range(reached.size, 0, -1):
            counter = positive(sink.new_variable())
            if reached[count - 1] == NONE:
                add_binary(sink, negate(counter), negate(term.lit))
            else:
                add_ternary(sink, negate(counter), reached[count - 1], negate(term.lit))
            if count > 1:
                add_binary(sink, negate(counter), reached[count - 2])
            reached[count - 1] = counter
    forbid(constraint, sink, negate(reached.last()))


cdef inline void encode_weighted(Constraint* constraint, ClauseSink* sink) noexcept nogil:
    cdef Vec[WeightedSum] owner  # unlike a plain local, what it holds starts at zero
    cdef WeightedSum* total = owner.push_blank()
    total.start(sink)
    for term in constraint.terms:
        total.add(term.lit, term.weight)
    forbid(constraint, sink, total.exceeds(constraint.bound))


cdef cppclass Constraint:
    void encode(ClauseSink* sink) noexcept nogil:
        cdef Vec[Lit] clause
        cdef Cost total = 0
        cdef Weight lightest = <Weight>-1
        cdef Weight heaviest = 0
        cdef uint32_t count = 0
        cdef uint32_t most
        if this.bound < 0:
            require(this, sink, clause)
            return
        for index in range(this.terms.size):
            term = this.terms[index]
            if <Cost>term.weight > this.bound:
                forbid(this, sink, term.lit)
            elif term.weight > 0:
                this.terms[count] = term
                count += 1
                total += term.weight
                lightest = min(lightest, term.weight)
                heaviest = max(heaviest, term.weight)
        this.terms.truncate(count)
        if total <= this.bound:
            return
        if total - <Cost>lightest <= this.bound:  # any one false literal will do
            for term in this.terms:
                clause.push(negate(term.lit))
            require(this, sink, clause)
            return
        most = <uint32_t>(this.bound // <Cost>heaviest)
        if lightest != heaviest or <Cost>count * min(most, count - most) > MOST_UNARY_CLAUSES:
            encode_weighted(this, sink)
        elif most == 1 and count <= MOST_PAIRWISE:
            encode_pairwise(this, sink)
        elif 4 * <Cost>(count - most) < count:
            encode_few_false(this, sink, count - most)
        else:
            encode_few_true(this, sink, most)

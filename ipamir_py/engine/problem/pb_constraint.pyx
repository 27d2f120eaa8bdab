from ipamir_py.engine.base.arithmetic cimport common_divisor
from ipamir_py.engine.base.constraints cimport row_of, term_of, total_weight
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, is_negative, literal, negate, var_of


cdef struct NetTerm:
    Lit lit
    Cost weight


cdef inline void merge_by_variable(PbConstraint* stated, Vec[NetTerm]& merged) noexcept nogil:
    cdef Vec[Ranked] order
    cdef Cost net = 0  # on the positive literal
    cdef Term term
    for index in range(stated.terms.size):
        order.push(ranked(var_of(stated.terms[index].lit), index))
    order.sort()
    for index in range(order.size):
        term = stated.terms[order[index].item]
        if is_negative(term.lit):
            stated.bound -= term.weight
            net -= term.weight
        else:
            net += term.weight
        if index + 1 < order.size and order[index + 1].key == order[index].key:
            continue
        if net > 0:
            merged.push(NetTerm(literal(var_of(term.lit), True), net))
        elif net < 0:
            merged.push(NetTerm(literal(var_of(term.lit), False), -net))
            stated.bound -= net
        net = 0


cdef inline void keep_needed_weights(PbConstraint* stated, Vec[NetTerm]& merged) noexcept nogil:
    """The bound or the excess came from a 64-bit number, so what is kept fits in 64 bits."""
    cdef Cost bound = stated.bound
    cdef Cost excess = -bound
    cdef Vec[Ranked] order
    cdef Lit forbidden
    for term in merged:
        if term.weight > bound:
            forbidden = negate(term.lit)
            stated.clauses.add(&forbidden, 1)
        else:
            excess += term.weight
    for term in merged:
        if term.weight <= bound and excess > 0:
            stated.bound -= term.weight - min(term.weight, excess)
            order.push(ranked(~<Weight>min(term.weight, excess), term.lit))
    order.sort()
    for entry in order:
        stated.terms.push(term_of(entry.item, ~entry.key))


cdef cppclass PbConstraint:
    void normalise() noexcept nogil:
        cdef Vec[NetTerm] merged
        cdef Vec[Lit] clause
        cdef Weight divisor = 0
        this.divisor = 1
        merge_by_variable(this, merged)
        this.terms.clear()
        if this.bound < 0:
            this.clauses.add(NULL, 0)
            return
        keep_needed_weights(this, merged)
        if this.terms.size == 0:
            return
        if total_weight(row_of(this.terms, 0, NONE)) - this.terms.last().weight <= this.bound:
            for term in this.terms:  # any one false literal will do
                clause.push(negate(term.lit))
            this.clauses.add(clause.data, clause.size)
            this.terms.clear()
            return
        for term in this.terms:
            divisor = common_divisor(term.weight, divisor)
        for index in range(this.terms.size):
            this.terms[index].weight //= divisor
        this.bound //= <Cost>divisor
        this.divisor = divisor

    Lit restrict_row(Row row, const int8_t* values) noexcept nogil:
        cdef ClauseList unrelaxed
        cdef Vec[Lit] lits
        if row.relax_lit != NONE and values[row.relax_lit] > 0:
            return NONE
        this.bound = row.bound
        for term in row:
            if values[term.lit] > 0:
                this.bound -= term.weight
            elif values[term.lit] == 0:
                this.terms.push(term)
        this.normalise()
        if row.relax_lit == NONE or values[row.relax_lit] < 0:
            return NONE
        unrelaxed.swap(this.clauses)
        for clause in unrelaxed:
            lits.clear()
            lits.extend(clause.lits, clause.size)
            lits.push(row.relax_lit)
            this.clauses.add(lits.data, lits.size)
        return row.relax_lit

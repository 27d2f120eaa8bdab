from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport Lit, Var


# Whatever takes variables and clauses: a SAT oracle, or the problem itself. Encodings write here.
cdef cppclass ClauseSink:
    Var new_variable() noexcept nogil
    # Duplicate literals, tautologies and the empty clause are legal.
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil


cdef inline void add_unit(ClauseSink* sink, Lit lit) noexcept nogil:
    sink.add_clause(&lit, 1)


cdef inline void add_binary(ClauseSink* sink, Lit first, Lit second) noexcept nogil:
    cdef Lit[2] lits = [first, second]
    sink.add_clause(lits, 2)


cdef inline void add_ternary(ClauseSink* sink, Lit first, Lit second, Lit third) noexcept nogil:
    cdef Lit[3] lits = [first, second, third]
    sink.add_clause(lits, 3)

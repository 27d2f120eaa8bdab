from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport NONE, Lit, Var, negate
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.logger cimport Logger, is_on
from ipamir_py.engine.proof.thresholds cimport log_sum_clause


# Whatever takes variables and clauses: a SAT oracle, or the problem itself. Encodings write here.
cdef cppclass ClauseSink:
    Logger logger  # over its variables; an encoding logs what it writes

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


cdef inline void add_sum_clause(
    ClauseSink* sink, Label form, Lit left, Lit right, Lit output
) noexcept nogil:
    """Of a totalizer's node: its children's outputs, of which one may be NONE, imply its own."""
    if is_on(&sink.logger):
        log_sum_clause(&sink.logger, form, left, right, output)
    if left == NONE or right == NONE:
        add_binary(sink, negate(right if left == NONE else left), output)
    else:
        add_ternary(sink, negate(left), negate(right), output)

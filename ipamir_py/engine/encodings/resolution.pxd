from ipamir_py.engine.base.literals cimport NONE, Lit, negate, positive
from ipamir_py.engine.encodings.sink cimport ClauseSink, add_binary, add_ternary
from ipamir_py.engine.proof.thresholds cimport define_binary_gate


cdef inline Lit define_or(ClauseSink* sink, Lit first, Lit second) noexcept nogil:
    cdef Lit either = positive(sink.new_variable())
    define_binary_gate(&sink.logger, either, first, second, 1)
    add_binary(sink, negate(first), either)
    add_binary(sink, negate(second), either)
    add_ternary(sink, first, second, negate(either))
    return either


cdef inline Lit resolve(ClauseSink* sink, Lit* earlier, Lit lit) noexcept nogil:
    """One link of MaxSAT resolution (Narodytska and Bacchus, 2014), in six clauses.

    Returns a literal that says "this one and an earlier one are true", so over a whole list the
    results count all the true literals but the first. `earlier` starts as NONE, and the first
    literal has no result.
    """
    cdef Lit before = earlier[0]
    if before == NONE:
        earlier[0] = lit
        return NONE
    earlier[0] = define_or(sink, before, lit)
    return negate(define_or(sink, negate(before), negate(lit)))

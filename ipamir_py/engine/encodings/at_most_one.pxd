from ipamir_py.engine.base.literals cimport NONE, Lit, negate, positive
from ipamir_py.engine.encodings.sink cimport ClauseSink, add_binary
from ipamir_py.engine.proof.thresholds cimport define_binary_gate


cdef inline Lit extend_at_most_one(ClauseSink* sink, Lit earlier, Lit lit) noexcept nogil:
    """One link of the sequential encoding: `lit` joins a group of which at most one is true.

    `earlier` is what the last call returned, or NONE for a new group: it is implied by each member.
    """
    cdef Lit so_far
    if earlier == NONE:
        return lit
    so_far = positive(sink.new_variable())
    define_binary_gate(&sink.logger, so_far, earlier, lit, 1)
    add_binary(sink, negate(earlier), negate(lit))
    add_binary(sink, negate(earlier), so_far)
    add_binary(sink, negate(lit), so_far)
    return so_far

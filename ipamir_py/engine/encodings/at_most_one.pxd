from ipamir_py.engine.base.literals cimport NONE, Lit, negate, positive
from ipamir_py.engine.base.sink cimport ClauseSink, add_binary


cdef inline Lit extend_at_most_one(ClauseSink* sink, Lit earlier, Lit lit) noexcept nogil:
    """One link of the sequential encoding: `lit` joins a group of which at most one is true.

    `earlier` is what the last call returned, or NONE for a new group: it is implied by each member.
    """
    cdef Lit so_far
    if earlier == NONE:
        return lit
    so_far = positive(sink.new_variable())
    add_binary(sink, negate(earlier), negate(lit))
    add_binary(sink, negate(earlier), so_far)
    add_binary(sink, negate(lit), so_far)
    return so_far

from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.sat.cdcl.arena cimport Reason
from ipamir_py.engine.sat.cdcl.trail cimport Trail


# Squeezes the garbage out of the arena, one stretch of clauses at a time. Between two stretches
# the gap is filled by a clause that nothing refers to, so the oracle can be used as ever.
cdef cppclass Collector:
    Trail* trail
    uint32_t kept  # words before the gap
    uint32_t read  # words up to its end

    # The current stretch.
    Reason first
    Reason end
    Vec[Var] users  # all variables whose watch lists or reasons may name one of its clauses
    Vec[uint8_t] is_user

    # At the assumption level; clauses get new names. False if it was stopped: call it again.
    bint run() noexcept nogil

    void choose_stretch() noexcept nogil
    void find_users() noexcept nogil
    void choose_names() noexcept nogil
    void rename() noexcept nogil
    void move_clauses() noexcept nogil

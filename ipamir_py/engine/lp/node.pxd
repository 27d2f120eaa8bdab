from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.reasons cimport Reasons
from ipamir_py.engine.lp.separator cimport Separator
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.structure.structure cimport Structure


cdef struct Fixing:
    Var variable  # the problem's
    uint32_t position  # on the trail


# The LP of the present node: one of three, with the trail's literals as its fixings.
cdef cppclass Node:
    Lp* lp
    Lp whole  # it keeps its rows, cuts and basis between queries
    Lp* restricted  # to what holds at the root, or NULL
    Lp* aimed  # to what holds under the aim, or NULL
    Separator separator
    Reasons reasons

    Vec[Fixing] fixings
    uint32_t settled_until  # so much of the trail has the LP's settled literals; NONE if none has
    bint is_solved  # the point is optimal under the fixings
    uint64_t next_scan  # the tick from which it may look for violated rows again
    uint32_t scan_backoff

    void start(Query* query, Structure* structure) noexcept nogil
    void __dealloc__() noexcept nogil
    void begin() noexcept nogil  # once per query, after the reasons have their oracle
    void drop_aimed() noexcept nogil
    bint follow_trail(bint is_aiming) noexcept nogil  # False on a conflict; it may assign literals

    # These follow LP_OPTIMAL.
    bint add_violated_rows(bint is_top) noexcept nogil
    bint restrict(double ticks) noexcept nogil  # at the top, if it pays and takes no longer


cdef inline Trail* trail_of(Node* node) noexcept nogil:
    return &node.reasons.oracle.trail

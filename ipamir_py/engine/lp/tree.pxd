from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.lp.brancher cimport Brancher
from ipamir_py.engine.lp.dive cimport Dive
from ipamir_py.engine.lp.pseudocosts cimport Branching
from ipamir_py.engine.lp.relaxation cimport Relaxation
from ipamir_py.engine.lp.rounding cimport Rounding
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Steers the oracle by the relaxation. The first point of a query is rounded. After that, each time
# at the root, it dives if it can afford to, and otherwise searches the tree, under an aim while the
# gap is wide. It goes back to the root whenever its effort has doubled.
cdef cppclass Tree(Relaxation):
    Brancher brancher
    Rounding rounding
    Dive dive
    bint is_rounding_due
    bint is_integral  # the node's point is known to have no fractional value
    Vec[Branching] path  # by level above the assumptions
    uint32_t measured_level  # the deepest branching on the path whose gain is noted

    Cost known_upper_bound
    double root_gap  # when it last left the root
    uint64_t root_ticks  # the effort until it first did
    uint64_t next_restart  # in the effort
    uint64_t restarted_at  # in the oracle's conflicts
    uint64_t paused_at  # likewise
    Vec[Lit] way_back  # the decisions at the pause; the next is last
    bint is_returning

    void begin(OracleWrapper* wrapper, Cdcl* oracle) noexcept nogil
    void pause() noexcept nogil  # at the end of a turn, after which another may use the oracle
    void resume() noexcept nogil  # it becomes the oracle's propagator, and finds its way back
    void note_solution() noexcept nogil  # a better one than is known, before the oracle goes on

    void note_objective(double objective) noexcept nogil
    bint propagate() noexcept nogil
    Lit branch() noexcept nogil
    Lit choose_phase(Lit decision) noexcept nogil
    bint wants_restart() noexcept nogil

from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var
from ipamir_py.engine.lp.dive cimport Dive
from ipamir_py.engine.lp.dual_bound cimport DualBound
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.pseudocosts cimport Branching, Pseudocosts
from ipamir_py.engine.lp.reasons cimport Reasons
from ipamir_py.engine.lp.separator cimport Separator
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.propagators.propagator cimport Propagator
from ipamir_py.engine.structure.structure cimport Structure
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


cdef struct Fixing:
    Var variable  # the problem's
    uint32_t position  # on the trail


# The linear relaxation as a propagator of the built-in oracle, as in CP-SAT. At each node it
# solves the LP under the trail, cuts the branch off or fixes variables by their reduced
# costs, and chooses the next branching. It keeps its rows, cuts and basis between queries.
cdef cppclass Relaxation(Propagator):
    Query* query
    OracleWrapper* wrapper
    Cdcl* oracle
    Lp lp
    Separator separator
    DualBound dual
    Reasons reasons
    Pseudocosts pseudocosts
    Dive dive
    bint is_dive_due  # the root has a point that has not been rounded

    Vec[Fixing] fixings
    bint is_solved  # the point is optimal under the fixings
    bint is_integral  # and is known to have no fractional value
    Cost solved_cutoff
    Cost root_bound  # in this query; -1 until there is one
    bint has_raised_bound  # the query's, above what other methods had
    bint is_root_solved  # in this query, with every violated row
    Vec[Branching] path  # by level above the assumptions
    uint32_t measured_level  # the deepest branching on the path whose gain is noted

    uint64_t next_scan  # the tick from which a node may look for violated rows again
    uint32_t scan_backoff
    uint32_t solves_since_removal
    uint32_t cut_rounds  # since the search was last below the root
    uint32_t stalled_rounds
    double objective_before_cuts
    int64_t cut_credit  # ticks
    uint64_t accounted_until  # the tick
    uint64_t next_restart  # in the oracle's conflicts
    uint64_t restart_interval
    uint64_t paused_at  # likewise
    Vec[Lit] way_back  # the decisions at the pause; the next is last
    bint is_returning

    void start(Query* query, Structure* structure) noexcept nogil
    # Once per query, when the oracle is loaded. It may be another oracle than before.
    void begin(OracleWrapper* wrapper, Cdcl* oracle) noexcept nogil

    void pause() noexcept nogil  # at the end of a turn, after which another may use the oracle
    void resume() noexcept nogil  # it becomes the oracle's propagator, and finds its way back

    bint propagate() noexcept nogil
    Lit branch() noexcept nogil
    Lit choose_phase(Lit decision) noexcept nogil
    bint wants_restart() noexcept nogil

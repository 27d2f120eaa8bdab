from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost
from ipamir_py.engine.lp.aspiration cimport Aspiration, is_aiming
from ipamir_py.engine.lp.cut_loop cimport CutLoop
from ipamir_py.engine.lp.dual_bound cimport DualBound
from ipamir_py.engine.lp.effort cimport Effort
from ipamir_py.engine.lp.node cimport Node
from ipamir_py.engine.lp.reasons cimport AIM, GUARD, Premise
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.propagators.propagator cimport Propagator
from ipamir_py.engine.structure.structure cimport Structure
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# The linear relaxation as a propagator of the built-in oracle, as in CP-SAT. At each node it solves
# the LP under the trail, and cuts the branch off or fixes variables by their reduced costs. At the
# *top*, which is the root or the level of the aim, it also restricts the LP and adds cuts.
cdef cppclass Relaxation(Propagator):
    Query* query
    OracleWrapper* wrapper
    Cdcl* oracle
    Node node
    DualBound dual
    CutLoop cut_loop
    Aspiration aspiration
    Effort effort

    Cost solved_cutoff  # under which the node was last solved
    Cost proved_bound  # in this query; -1 until there is one
    uint64_t raised_at  # its effort when it last raised the query's bound; 0 if it never has
    bint is_root_solved  # in this query, with every violated row
    uint32_t solves_since_removal

    void start(Query* query, Structure* structure) noexcept nogil
    # Once per query, when the oracle is loaded. It may be another oracle than before.
    void begin(OracleWrapper* wrapper, Cdcl* oracle) noexcept nogil
    void prove_bound(Cost bound) noexcept nogil
    bint solve_node() noexcept nogil  # once the node has followed the trail; False on a conflict
    void note_objective(double objective) noexcept nogil  # of each solve, for whoever branches


cdef inline Premise premise_of(Relaxation* relaxation) noexcept nogil:
    return AIM if is_aiming(&relaxation.aspiration, &relaxation.oracle.trail) else GUARD


cdef inline bint is_at_top(Relaxation* relaxation) noexcept nogil:
    return relaxation.oracle.trail.level == ASSUMPTION_LEVEL + (premise_of(relaxation) == AIM)


cdef inline Cost least_unwanted(Relaxation* relaxation) noexcept nogil:
    if premise_of(relaxation) == AIM:
        return min(relaxation.query.upper_bound, relaxation.aspiration.target + 1)
    return relaxation.query.upper_bound


cdef inline Cost cutoff_of(Relaxation* relaxation) noexcept nogil:
    """The highest cost that is wanted, and that the LP's costs can add up to."""
    cdef Cost limit = least_unwanted(relaxation), unit = relaxation.node.lp.unit
    if limit == INFINITE_COST:
        return limit
    return limit - 1 - ((limit - 1 - relaxation.node.lp.offset) % unit + unit) % unit

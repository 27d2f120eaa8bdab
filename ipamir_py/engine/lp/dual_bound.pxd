from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.proof.buffer cimport Name


# The Lagrangian bound of an LP under its fixings: its rows move into the objective, each with
# a multiplier. Any multipliers give a valid bound, and it is computed in integers, so the LP
# solver's rounding errors can only weaken it. The result is one exact row over the columns, which
# is the reason for whatever the relaxation concludes.
cdef cppclass DualBound:
    Lp* lp
    bint is_ray
    int shift  # the next two are in fixed point, with so many bits after it
    Cost bound  # without the objective's offset
    Vec[Cost] reduced_costs  # by column

    # From the solver's multipliers. For a ray the objective counts as 0, so that a positive bound
    # proves infeasibility. False if they are too large to work with.
    bint compute(Lp* lp, bint is_ray) noexcept nogil
    # To a sum in a proof's claim. `limit` says that the cost is at most the cutoff.
    void add_to_proof(Name limit, Cost cutoff) noexcept nogil
    Cost lower_bound() noexcept nogil
    double reduced_cost_size(uint32_t column) noexcept nogil  # in the problem's units
    Cost slack_to(Cost cutoff) noexcept nogil  # negative if every solution costs more than that

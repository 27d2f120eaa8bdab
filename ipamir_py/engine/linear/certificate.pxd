from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.linear.program cimport Program
from ipamir_py.engine.linear.tableau cimport Tableau


# The Lagrangian bound of a program under its partial assignment: rows move into the objective,
# each with a multiplier. Any multipliers give a valid bound, and it is computed in integers, so
# rounding errors in the tableau can only weaken it.
cdef cppclass Certificate:
    Program* program
    Vec[uint32_t] rows
    Vec[double] multipliers
    # In fixed point.
    Cost bound
    Vec[Cost] reduced_costs  # by free variable

    void compute(Tableau* tableau) noexcept nogil
    Cost lower_bound() noexcept nogil
    # Assigns the variables whose other value would take the bound to the cutoff.
    void fix_by_reduced_cost(Tableau* tableau, Cost cutoff) noexcept nogil

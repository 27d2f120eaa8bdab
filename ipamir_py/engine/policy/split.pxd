from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.parts cimport Part
from ipamir_py.engine.presolve.formula cimport Formula
from ipamir_py.engine.problem.query cimport Query


# One query on a formula with several hard components. They take turns, each with a search and
# bounds of its own. Their lower bounds add up, and their best solutions together make one.
cdef cppclass Split(Search):
    Vec[Part] parts
    Vec[uint32_t] open_parts  # not yet settled
    uint32_t next_turn  # among those
    Cost lower_bound  # their sum
    uint32_t without_solution

    void __dealloc__() noexcept nogil
    # In place of `start` and `begin`, just after a rebuild. False if there is only one part.
    bint take_apart(Formula* formula, Query* query) noexcept nogil
    void run() noexcept nogil

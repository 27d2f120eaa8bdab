from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.hitting.program cimport Program, Verdict
from ipamir_py.engine.hitting.relaxation cimport Relaxation


cdef struct Branch:
    Lit lit
    uint32_t trail_size  # before it
    bint is_second  # its negation has been searched
    double bound  # of the relaxation that was split
    double value  # of `lit` in it


cdef struct Experience:  # what fixing a literal has added to the bound, per unit that it moved
    double total
    double count


# Depth-first branch and bound on the relaxation. Unlike HiGHS's own, it can pause after any
# simplex iteration and go on later, and it cuts a branch only on a bound proved in integers.
cdef cppclass Branching:
    Program* program
    Relaxation* relaxation
    Vec[Branch] path
    bint is_new_node
    Vec[Experience] experience  # by literal
    Experience overall

    # Goes on to the next hitting set below the cutoff, and stays there. Never says CHEAPEST.
    Verdict solve(Cost cutoff) noexcept nogil
    void abandon() noexcept nogil  # takes its fixings back
    uint32_t root_size() noexcept nogil  # how many of the fixings hold in the whole tree

    Verdict visit(Cost cutoff) noexcept nogil
    bint backtrack() noexcept nogil
    void learn(Cost cutoff) noexcept nogil
    Lit pick() noexcept nogil
    double expected_gain(Lit lit) noexcept nogil

from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.linear.certificate cimport Certificate
from ipamir_py.engine.linear.program cimport Program
from ipamir_py.engine.linear.tableau cimport Tableau


cdef enum Finding:
    NOTHING_YET
    CANDIDATE  # `solution` is cheaper than the cutoff
    EXHAUSTED  # no solution is


cdef struct Branch:
    Lit lit
    uint32_t place  # on the trail
    double objective  # of the relaxation before it
    double distance  # from the literal's value there to 1


cdef struct Gain:  # in the objective per unit of distance, from branching on one literal
    double total
    double count


# Depth-first branch and bound over a program. Once a branch is closed, the opposite of its
# decision holds in the parent.
cdef cppclass Tree:
    Program* program
    Tableau tableau
    Certificate certificate
    Vec[Branch] branches
    bint is_consistent
    uint32_t pivots  # at this node
    Cost first_paid  # before any unknown of the tableau
    Cost lower_bound  # on the solutions that are cheaper than the cutoff
    Vec[uint8_t] solution  # by variable

    Branch latest  # what led to this node; its literal is NONE once the gain is noted
    Vec[Gain] gains  # by literal
    Gain[2] overall  # by sign

    # The program is connected, with this result.
    void start(Program* program, bint is_consistent) noexcept nogil
    # Works on one node, or until it must yield. The cutoff may only fall, and after CANDIDATE it
    # must fall to that cost.
    Finding visit(Cost cutoff) noexcept nogil

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.linear.program cimport Program


cdef enum Pivoting:
    GOING_ON
    AT_OPTIMUM
    ABOVE_LIMIT  # or there is no solution at all


# One of the constraints that hold with equality, and so fix the point.
cdef struct Column:
    uint32_t row  # of the program, whose surplus is zero; or NONE
    uint32_t unknown  # otherwise: this one is at 0 or 1


# The dual simplex method on a program's linear relaxation, in floating point. Nothing that it
# says is trusted: it only proposes multipliers and a point.
#
# The tableau is square: it gives each unknown in terms of the tight constraints. A row of the
# program is expanded only when it is violated, so rows that never bind cost next to nothing.
cdef cppclass Tableau:
    Program* program
    Vec[Var] variables  # by unknown: those that were free at the start
    Vec[uint32_t] unknown_of  # by variable, or NONE
    double unit  # what a cost of 1 is here
    Vec[double] costs  # by unknown: at most about 1, and perturbed against ties

    # The rows that were open at the start, as sums of unknowns.
    Vec[uint32_t] row_numbers
    Vec[uint32_t] row_starts
    Vec[uint32_t] entry_unknowns
    Vec[double] entry_factors
    Vec[double] demands
    Vec[double] inverse_norms

    Vec[Column] columns
    Vec[uint32_t] column_of  # by unknown; NONE if it is basic
    Vec[uint32_t] basics
    Vec[double] cells  # by basic unknown, then column: how it moves with that column
    Vec[double] reduced_costs  # by column
    Vec[double] sides  # by column: 1 if it may rise, -1 if it may fall, 0 if it is fixed
    Vec[double] lowest  # by unknown
    Vec[double] highest
    Vec[double] point
    uint32_t age  # pivots since the cells were exact

    Vec[double] line  # by column: how the violated constraint's surplus moves with it
    Vec[uint32_t] candidates
    Vec[double] ratios
    double ray  # the multipliers lie this far along `line`
    Column violated

    void start(Program* program) noexcept nogil
    void take_assignment() noexcept nogil  # as bounds; the basis stays
    Pivoting pivot(double limit) noexcept nogil
    double objective() noexcept nogil
    # By row of the program. They are never negative, and rows that are not listed have none.
    void list_multipliers(Vec[uint32_t]& rows, Vec[double]& multipliers) noexcept nogil

from libc.stdint cimport int64_t, uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.lp.candidates cimport Candidates
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.solver cimport Entry


cdef struct Summand:  # an active row, as an equation with its slack
    uint32_t row
    int64_t multiplier
    bint is_upper  # the slack is measured from that bound


# Mixed-integer rounding cuts (Marchand and Wolsey, 2001), in exact integers. They round a single
# row, or the combination of rows that a row of the simplex tableau suggests (Gomory's cuts).
cdef cppclass MirCuts:
    Lp* lp
    Vec[Summand] summands
    # Their sum. A column whose value is nearer to 1 is complemented, so that all are nearly 0.
    Vec[uint32_t] support
    Vec[uint8_t] is_in_support
    Vec[int64_t] sum  # by column
    Cost right_side
    Vec[Cost] rounded  # by column; these three are of the latest cut
    Cost rounded_side
    Cost scale  # by which it was then divided
    Vec[Entry] combination

    void separate_row(uint32_t row, bint is_upper, Candidates* candidates) noexcept nogil
    void separate_half(Candidates* candidates) noexcept nogil  # of the sum of `summands`
    void separate_tableau_row(uint32_t column, Candidates* candidates) noexcept nogil


cdef inline bint is_complemented(MirCuts* cuts, uint32_t column) noexcept nogil:
    return cuts.lp.solver.values[column] > 0.5


cdef inline Cost floor_division(Cost number, Cost divisor) noexcept nogil:
    return number // divisor - (number % divisor < 0)


cdef inline Cost round_off(int64_t number, int64_t divisor, int64_t remainder) noexcept nogil:
    """The rounding function, which is superadditive and never falls."""
    cdef int64_t quotient = number // divisor - (number % divisor < 0)
    return <Cost>quotient * (divisor - remainder) + max(number - quotient * divisor - remainder, 0)

from libc.stdint cimport int8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.base.statistics cimport Statistics
from ipamir_py.engine.hitting.highs cimport Highs, HighsLibrary
from ipamir_py.engine.hitting.program cimport Program


cdef enum:
    ONE = 1 << 20  # in fixed point


cdef enum Relaxed:
    RELAXATION_PAUSED
    RELAXATION_SOLVED  # `bound` holds; and if it is finite, `values` is the solution
    RELAXATION_FAILED


# The program's linear relaxation, kept in HiGHS so that each solve starts from the last basis.
# HiGHS only suggests a multiplier for each row. Any multipliers give a valid bound, and we work
# it out in integers, so it is exact for any weights, whatever rounding went on inside.
cdef cppclass Relaxation:
    Program* program
    Statistics* statistics
    Highs highs
    uint32_t row_count  # so many are in HiGHS
    Vec[int8_t] fixed  # by column: as HiGHS has it
    uint64_t cost_version
    double cost_unit  # a cost of 1 in HiGHS

    Vec[double] values  # by column
    Vec[double] multipliers  # by row
    Vec[Cost] prices  # by literal: its cost less the multipliers of its rows, in fixed point
    Cost precise_bound  # in fixed point, without the offset
    Cost bound  # no hitting set that obeys the fixings costs less

    void start(Program* program, HighsLibrary* api, Context* context) noexcept nogil
    Relaxed solve() noexcept nogil
    # After a solve: fixes each column whose other value would lift the bound to the cutoff.
    uint32_t fix_by_price(Cost cutoff) noexcept nogil  # returns how many
    void choose_rounded() noexcept nogil  # makes the values the program's choice
    bint is_current() noexcept nogil  # nothing was fixed since the solve

    void send_costs() noexcept nogil
    void send_fixings() noexcept nogil
    Cost evaluate(bint with_costs, double unit) noexcept nogil
    bint proves_infeasible() noexcept nogil


cdef inline double estimate(Relaxation* relaxation) noexcept nogil:
    """The bound before rounding, less the offset."""
    return <double>relaxation.precise_bound / <double>ONE

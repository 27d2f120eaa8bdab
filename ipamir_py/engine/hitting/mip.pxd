from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Weight
from ipamir_py.engine.hitting.highs cimport Highs, HighsLibrary
from ipamir_py.engine.hitting.program cimport Program, Verdict


# Cheapest hitting sets by HiGHS's branch and cut, on what the fixings leave of the program. Its
# hitting set is checked in integers. Its bound cannot be, so it gets only modest weights.
cdef cppclass Mip:
    Program* program
    Highs highs
    uint64_t least_ticks  # a paused run is lost, so the next may go on for longer

    Vec[uint32_t] columns  # ours, by HiGHS's
    Vec[uint32_t] numbers  # HiGHS's, by ours; or NONE
    Weight cost_unit  # divides every cost

    void start(Program* program, HighsLibrary* api) noexcept nogil
    Verdict solve(Cost cutoff) noexcept nogil

    bint gather_open_rows() noexcept nogil
    bint send_model() noexcept nogil
    Verdict read_answer(Cost constant, Cost cutoff) noexcept nogil

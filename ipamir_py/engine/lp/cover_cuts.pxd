from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.lp.candidates cimport Candidates


# Lifted cover inequalities. A cover is a set of a row's literals that cannot all be true, and
# lifting (Letchford and Souli, 2019) counts each heavy literal as several members of it.
cdef cppclass CoverCuts:
    Vec[Ranked] order
    Vec[uint32_t] cover  # terms, heaviest first
    Vec[Cost] steps  # what each further member of the cover adds, summed

    void separate(Row row, Candidates* candidates) noexcept nogil

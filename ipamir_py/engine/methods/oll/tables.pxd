from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.totalizers cimport CoreTotalizers
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.structure.selectors cimport Selectors


# Finds soft clauses that forbid different tuples over the same finite domains, such as the rows
# of one cost table. No assignment violates two of them, so a sum over their selectors stands for
# them all, and cores shrink by the size of the table. The sum is exact whatever is put in it: a
# wrong guess here costs time, not correctness.
cdef cppclass Tables:
    Selectors selectors
    Vec[uint32_t] domain_of  # by literal: an all-hard clause of which one literal at most is true
    Vec[Ranked] tuples  # a hash of the scope, and the selector

    void take_all(CoreTotalizers* totalizers) noexcept nogil

    void find_domains(CoreTotalizers* totalizers) noexcept nogil
    void find_tuples(Problem* problem) noexcept nogil
    void take_table(CoreTotalizers* totalizers, Vec[Lit]& lits) noexcept nogil

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem


# Which constraints each literal helps to satisfy, and the reverse. The constraints are numbered
# with the clauses first, and a row counts as the negations of its terms and its relaxation literal.
cdef cppclass Incidence:
    uint32_t clause_count
    Vec[uint32_t] first_lit  # by constraint, and one more
    Vec[Lit] lits
    Vec[uint32_t] first_use  # by literal, and one more
    Vec[uint32_t] uses
    Vec[float] pull  # by literal: roughly how much it propagates

    bint build(Problem* problem, Stop* stop) noexcept nogil  # False, and of no use, if stopped

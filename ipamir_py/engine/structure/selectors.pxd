from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.problem cimport Problem


# Recognises soft clauses. A selector is a soft literal whose variable is in just one constraint, a
# clause. This takes one pass and a byte for each variable, so that an easy query needs no index.
cdef cppclass Selectors:
    Problem* problem
    Vec[uint8_t] uses  # by variable: its clauses, up to 2; 2 if it is in a row

    void find(Problem* problem) noexcept nogil
    bint has(Lit lit) noexcept nogil
    Lit first_among(const Lit* lits, uint32_t size) noexcept nogil  # or NONE

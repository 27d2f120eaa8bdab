from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var


# Classes of literals that are equal in every solution.
cdef cppclass Classes:
    Vec[Lit] parents  # by variable: a literal equal to its positive one; itself for a class's root
    Vec[Var] merged  # no longer roots
    bint is_contradictory  # a literal equals its negation

    void start(uint32_t variables) noexcept nogil
    Lit find(Lit lit) noexcept nogil
    bint merge(Lit first, Lit second) noexcept nogil  # False if that was known
    void prefer_as_roots(Vec[uint8_t]& is_preferred) noexcept nogil  # by variable

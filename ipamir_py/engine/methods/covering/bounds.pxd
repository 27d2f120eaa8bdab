from libc.stdint cimport uint32_t

from ipamir_py.engine.base.bits cimport Word
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.covering.matrix cimport Matrix


# Quick proofs that some rows cannot all be hit within a budget.
cdef cppclass Bounds:
    Matrix* matrix
    Stop* stop
    Vec[uint32_t] reasons  # the rows on which the last verdict rests
    Vec[Word] scratch

    # Rows that the column at place `skipped` hits do not count; it may be NONE. Short of a
    # refutation, columns that no solution can afford are taken out of `allowed`.
    bint refute(Vec[uint32_t]& rows, uint32_t skipped, Word* allowed, Cost budget) noexcept nogil
    uint32_t tightest(Vec[uint32_t]& rows, Word* allowed) noexcept nogil  # fewest allowed hit it

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.sat.cdcl.trail cimport Trail


# Gauss-Jordan elimination on a system of XORs, in the form of a simplex tableau (Han and Jiang,
# 2012): each row gives one basic variable as the sum of some columns. Column 0 is the constant 1.
#
# Pivots keep a row's basic variable free for as long as one of its columns is. Then all that the
# system implies can be read from single rows. Every basis is valid, so backtracking undoes nothing.
cdef cppclass Matrix:
    Trail* trail
    uint32_t width  # words in a row
    Vec[uint64_t] bits
    Vec[Var] basics  # by row; NONE for a row that says 0 = 1
    Vec[Var] columns  # NONE for one that no row has
    Vec[uint64_t] free_columns  # bit sets
    Vec[uint64_t] true_columns
    Vec[Lit] causes

    # From the XORs at these places, less the eliminated variables. `slots` is scratch, by variable,
    # and NONE for those of the XORs. False if it is too large, or not ready by the deadline.
    bint build(Trail* trail, ClauseList* xors, Vec[uint32_t]& places, Vec[uint32_t]& slots,
               uint64_t deadline) noexcept nogil
    # Once clauses are propagated. It may assign literals; False is a conflict, as in the trail.
    bint propagate() noexcept nogil

    void add_xor(const Lit* lits, uint32_t size, Vec[uint32_t]& slots) noexcept nogil
    void pivot(uint32_t row, uint32_t column) noexcept nogil
    bint project(uint64_t deadline) noexcept nogil
    void compact() noexcept nogil
    void read_assignment() noexcept nogil
    void explain(uint32_t row) noexcept nogil  # by its columns, into `causes`

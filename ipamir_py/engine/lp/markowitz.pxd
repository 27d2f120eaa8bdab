from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.lp.buckets cimport Buckets
from ipamir_py.engine.lp.factor cimport Factor
from ipamir_py.engine.lp.solver cimport Entry


cdef cppclass ActiveColumn:
    Vec[Entry] entries
    uint32_t done  # the first so many are in rows that have had their pivot


# Factorises a basis: singletons first, then Markowitz's rule with a threshold, and what is left
# as a dense matrix. The basis may be singular, or have too few or too many columns. It leaves out
# the columns that it cannot use, and takes the slacks of the rows that remain.
cdef cppclass Markowitz:
    Factor* factor
    Vec[Vec[Entry]]* matrix  # by column
    Vec[uint32_t] columns  # the caller fills in the basic ones; below, "column" is an index here
    Vec[uint32_t] owners  # the result, by row: the matrix's column, or NONE for the row's slack

    Vec[uint32_t] column_counts  # of entries in rows with no pivot; 0 once it is used
    Vec[uint32_t] row_counts
    Vec[Vec[uint32_t]] patterns  # by row: its columns
    Vec[uint32_t] queue

    Vec[ActiveColumn] active
    Buckets column_buckets
    Buckets row_buckets
    uint32_t columns_left
    uint32_t rows_left
    uint64_t entries_left
    Vec[double] multipliers  # by row; all zero between pivots
    Vec[uint32_t] met  # by row: the latest visit in which a column had it
    uint32_t visit

    bint is_dense
    Vec[double] dense  # by column
    Vec[uint32_t] dense_rows
    Vec[uint32_t] dense_columns
    uint32_t dense_pivots

    void begin(Factor* factor, Vec[Vec[Entry]]* matrix, uint32_t rows) noexcept nogil
    void take_slack(uint32_t row) noexcept nogil  # after that, for each basic slack
    void take_singletons() noexcept nogil  # after those
    bint step() noexcept nogil  # then until it returns False

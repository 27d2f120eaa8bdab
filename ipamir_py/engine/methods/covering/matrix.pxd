from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.bits cimport Word
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.covering.table cimport Table


# The table's rows over a few of its columns, which are numbered anew by their "place".
cdef cppclass Matrix:
    Table* table
    Vec[uint32_t] columns  # by place
    Vec[uint32_t] places  # by column; NONE if it is left out
    Vec[Weight] weights  # by place
    Weight lightest
    bint is_uniform  # all weights are equal
    Cost total_weight

    uint32_t width  # words in a set of places
    uint32_t rows
    Vec[Word] words  # for each row, the places that hit it and then those that spare it

    bint has_all(Vec[uint32_t]& columns) noexcept nogil
    void begin(Table* table, Vec[uint32_t]& columns) noexcept nogil  # without rows
    void add_block(Stop* stop) noexcept nogil  # up to 64 of the rows that it lacks
    bint is_spared_outside(uint32_t row) noexcept nogil  # by a column that is left out


cdef inline uint64_t matrix_bytes(Matrix* matrix) noexcept nogil:
    return 8ULL * matrix.words.size

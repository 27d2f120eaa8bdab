from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.bits cimport Word
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.problem.problem cimport Problem

cdef enum:
    PAGE_WORDS = 512


# A variable whose two values differ in cost. To choose the column is to take the dearer one.
cdef cppclass Column:
    Lit paid
    Weight weight  # the difference
    Vec[Word] positives  # the rows that choosing it satisfies
    Vec[Word] negatives  # the rows that leaving it satisfies


# The clauses that speak of columns alone, as rows. It is made for one objective and one list of
# assumptions; an assumed variable is a constant, not a column.
cdef cppclass Table:
    Vec[Column] columns
    Vec[uint32_t] roles  # by literal: twice its column, plus 1 unless it is the paid one
    Vec[uint32_t] negative_counts  # by row: the columns that spare it
    Cost base_cost  # of choosing nothing
    Weight unit  # divides every column's weight

    void start(Problem* problem) noexcept nogil
    bint add_row(const Lit* lits, uint32_t size) noexcept nogil  # False if it cannot be one

    void add_column(Problem* problem, Lit paid) noexcept nogil


cdef inline uint32_t row_count(Table* table) noexcept nogil:
    return table.negative_counts.size


cdef inline uint32_t block_count(Table* table) noexcept nogil:
    return (row_count(table) + 63) // 64


cdef inline uint64_t table_bytes(Table* table) noexcept nogil:
    cdef uint64_t blocks = block_count(table)
    blocks += min(blocks, <uint64_t>PAGE_WORDS)  # spare capacity; its further pages take no memory
    return (16 * blocks + sizeof(Column)) * table.columns.size

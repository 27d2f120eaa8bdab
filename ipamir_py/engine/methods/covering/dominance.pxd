from libc.stdint cimport uint32_t

from ipamir_py.engine.base.bits cimport Word
from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.covering.table cimport Table


cdef struct Degree:
    uint32_t positives
    uint32_t negatives


# Finds the columns that some optimum keeps to. A column is dominated by one that is no heavier,
# hits every row that it hits, and spares no row that it does not spare. Leaving a dominated column
# satisfies the rows that it spares, which may let more columns go in the next round.
cdef cppclass Dominance:
    Table* table
    uint32_t rows  # the result holds for the table's first so many
    Vec[uint32_t] kept  # the result, the most promising first

    Vec[Word] relevant  # rows that no dropped column spares
    Vec[Degree] degrees  # by column, over those rows
    Vec[Ranked] candidates  # a dominating column comes before those it dominates
    uint32_t counted  # of `kept`, which are this round's candidates
    uint32_t sifted  # of `candidates`
    bint is_counting
    bint lost_rows  # in this round
    uint32_t rounds

    void begin(Table* table) noexcept nogil
    bint run(Stop* stop) noexcept nogil  # False if it had to yield

    void begin_round() noexcept nogil
    bint count(Stop* stop) noexcept nogil
    bint sift(Stop* stop) noexcept nogil
    void rank() noexcept nogil

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport Row, RowList, Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.proof.logger cimport Logger


cdef struct Group:  # the literals of the present row that belong to one at-most-one
    uint32_t size
    Weight heaviest
    Weight second


# Restates rows so that they have the same whole points, given the at-most-ones, and fewer
# fractional ones: it lowers big-M coefficients, and spells out the clauses that a row sums up.
cdef cppclass Tightening:
    Stop* stop
    Logger* logger
    RowList at_most_ones  # by group, if a proof is written
    Vec[Vec[uint32_t]] groups_with  # by literal
    Vec[Group] groups  # all zero between rows
    Vec[uint32_t] chosen  # by term: its group, or NONE
    Vec[Term] terms

    void add_at_most_one(Row row) noexcept nogil
    void restate(Row row, RowList* rows) noexcept nogil  # a normalised one, into those

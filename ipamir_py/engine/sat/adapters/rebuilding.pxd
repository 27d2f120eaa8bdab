from libc.stdint cimport int64_t, uint32_t

from ipamir_py.engine.base.constraints cimport ClauseList, Row, RowList
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.oracle cimport Oracle, Outcome


# Answers each call with a new oracle, which has learnt nothing: the baseline that incremental
# SAT solving is measured against.
cdef cppclass RebuildingOracle(Oracle):
    ClauseList clauses
    RowList rows
    Oracle* current  # kept only while its call is undecided
    uint32_t clause_cursor
    uint32_t row_cursor

    void __dealloc__() noexcept nogil
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
    void add_row(Row row) noexcept nogil
    Outcome search(int64_t conflict_budget) noexcept nogil

    bint rebuild() noexcept nogil  # False if it had to yield

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.covering.table cimport Table
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Deals each hard clause either to the table or to a SAT oracle, and asks that oracle whether a
# choice of columns extends to a solution. Every column is assumed one way or the other, so the
# oracle never needs the rows.
cdef cppclass Checker:
    Table* table
    OracleWrapper wrapper
    uint32_t clause_cursor
    uint32_t assumed_columns  # the first so many are assumed in the oracle
    Vec[uint32_t] chosen  # those that are assumed to be paid
    Vec[uint32_t] wanted
    Vec[Lit] lits

    void start(Query* query, Table* table) noexcept nogil
    bint load() noexcept nogil  # variables and assumptions, as `OracleWrapper.load`
    bint deal_clause() noexcept nogil  # after that; False if there is none left
    # The columns must satisfy every row. Offers a solution to the query, or adds a row that they
    # break, or concludes the query, unless it has to yield.
    void check_choice(Vec[uint32_t]& columns) noexcept nogil

    void assume_choice(Vec[uint32_t]& columns) noexcept nogil
    void take_core() noexcept nogil

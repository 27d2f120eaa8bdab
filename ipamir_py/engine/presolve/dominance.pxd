from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.presolve.occurrences cimport Occurrences
from ipamir_py.engine.presolve.rows cimport Rows
from ipamir_py.engine.problem.pool cimport Pool
from ipamir_py.engine.problem.problem cimport Problem


cdef struct ColumnEntry:
    uint32_t row
    Cost weight  # INFINITE_COST for the negation of its relaxation literal


# Rules for soft literals that keep an optimum, but not every solution (see Restrictions).
#
# - A soft literal whose only use is to satisfy one binary clause is true just when that needs it.
#   So it equals the negation of the other literal, and can take that one's place.
# - A soft literal is false if another can always stand in for it at no higher cost. That is
#   subsumed label elimination (Berg, Saikko and Järvisalo, 2016), and for rows a dominated column.
cdef cppclass Dominance:
    Occurrences* clauses
    Rows* rows
    Problem* problem
    Vec[uint8_t] is_assumed  # by literal
    Vec[uint64_t] solutions  # the pool's values, repaired at each step
    Vec[Lit] falsified  # by those repairs
    uint32_t steps
    uint64_t deadline

    Vec[Vec[ColumnEntry]] columns  # by literal, if there are rows

    # For the literal that is being tried.
    Vec[Cost] freed  # by row: the weight that it loses if the literal becomes false
    Vec[Lit] implied
    Vec[Lit] candidates  # to stand in for it
    Vec[uint8_t] marks  # by literal

    void start(Rows* rows, Pool* pool) noexcept nogil
    void run(uint64_t deadline) noexcept nogil  # in ticks; the rows have yet to follow its facts

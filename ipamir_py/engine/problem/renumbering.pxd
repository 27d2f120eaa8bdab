from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.constraints cimport ClauseList, ClauseView, RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, is_negative, literal, var_of


# The variables' new numbers once some are forgotten. Those that stay keep their order.
cdef cppclass Renumbering:
    Vec[Var] numbers  # by old variable; NONE if it is forgotten
    uint32_t kept
    Vec[uint8_t] superseded_rows  # by number, or empty: those are dropped too

    void start(uint32_t variables, Vec[Var]& forgotten) noexcept nogil
    bint keeps(ClauseView clause) noexcept nogil  # all of its variables
    bint keeps_row(RowList& rows, uint32_t number) noexcept nogil

    # Each drops whatever has a forgotten variable.
    void apply_to_lits(Vec[Lit]& lits) noexcept nogil
    void apply_to_clauses(ClauseList& clauses) noexcept nogil
    void apply_to_rows(RowList& rows) noexcept nogil  # only a relaxation literal can be forgotten


cdef inline Lit renumbered(Renumbering* renumbering, Lit lit) noexcept nogil:
    """NONE for NONE, and for a forgotten literal."""
    if lit == NONE or renumbering.numbers[var_of(lit)] == NONE:
        return NONE
    return literal(renumbering.numbers[var_of(lit)], not is_negative(lit))

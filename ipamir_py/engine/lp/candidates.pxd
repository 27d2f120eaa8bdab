from libc.math cimport sqrt
from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.constraints cimport ClauseView, Row, RowList, Term
from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.proof.buffer cimport Label

cdef enum RowKind:
    STATED_ROW  # a clause, a row or a core
    POOLED_CUT
    COVER_CUT
    CLIQUE_CUT
    ZERO_HALF_CUT
    MIR_CUT
    PARITY_CUT


# Rows that the LP's point violates, of which the best are then added to it.
cdef cppclass Candidates:
    Lp* lp
    RowList rows
    Vec[uint8_t] kinds
    Vec[Ranked] by_efficacy
    Vec[Term] terms

    # Each takes something that the hard constraints imply, over the problem's literals.
    void offer_clause(ClauseView clause, RowKind kind) noexcept nogil
    void offer_row(Row row, RowKind kind) noexcept nogil
    # Not yet normalised. A proof has it under that label.
    void offer_cut(PbConstraint* cut, Label label, RowKind kind) noexcept nogil

    # And forgets the rest. Returns how many: at a stop fewer, but one if there is any.
    uint32_t add_best(uint32_t most) noexcept nogil


cdef inline double efficacy_of(Lp* lp, Row row) noexcept nogil:
    """How far the point lies beyond the row, if it has no relaxation literal."""
    cdef double excess = -<double>row.bound, norm = 0
    for term in row:
        excess += term.weight * lp.point[term.lit]
        norm += <double>term.weight * term.weight
    return excess / sqrt(norm) if norm else 0

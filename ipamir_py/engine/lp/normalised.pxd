from ipamir_py.engine.base.constraints cimport Row, RowList, Term, labelled, row_of, term_of
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, negate
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.consequences cimport log_normalised
from ipamir_py.engine.proof.logger cimport Logger


cdef inline Row normalised_row(
    Logger* logger, PbConstraint* normalised, Label source
) noexcept nogil:
    """`source` is the constraint as it was before, or 0 as in a row."""
    cdef Row row = row_of(normalised.terms, normalised.bound, NONE)
    return labelled(row, log_normalised(logger, row, source, normalised.divisor))


cdef inline void append_clauses(
    Logger* logger, PbConstraint* normalised, Label source, RowList* rows
) noexcept nogil:
    cdef Vec[Term] terms
    cdef Lit lit
    cdef Row row
    for clause in normalised.clauses:
        terms.clear()
        for lit in clause:
            terms.push(term_of(negate(lit), 1))
        if terms.size:
            row = row_of(terms, terms.size - 1, NONE)
            rows.add(labelled(row, log_normalised(logger, row, source, 1)))


cdef inline void append_normalised(
    Logger* logger, PbConstraint* normalised, Label source, RowList* rows
) noexcept nogil:
    append_clauses(logger, normalised, source, rows)
    if normalised.terms.size:
        rows.add(normalised_row(logger, normalised, source))

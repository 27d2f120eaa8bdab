from libc.stdint cimport int8_t

from ipamir_py.engine.base.constraints cimport ClauseList, Row, Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight


# A sum as the user states it, on its way to becoming a row.
cdef cppclass PbConstraint:
    Vec[Term] terms  # a literal may repeat, appear with its negation, or weigh 0
    Cost bound  # on the weight of the true literals; it may be negative
    ClauseList clauses
    Weight divisor  # by which `normalise` has divided the row

    # Restates it as `clauses` and, if any terms are left, a row. In that row the heaviest terms
    # come first, none outweighs the bound or counts for more than it can, and their greatest
    # common divisor is 1.
    void normalise() noexcept nogil
    # The same for what is left of a row under `values`, by literal. The clauses have the row's
    # relaxation literal. Returns the relaxation literal for the terms, which is NONE if it is
    # false.
    Lit restrict_row(Row row, const int8_t* values) noexcept nogil

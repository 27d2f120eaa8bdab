from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport Row, Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.problem.variables cimport Variables


# The contents of a retired group, outside the problem. Its literals are in the user's numbers,
# which no renumbering changes, so nothing needs to visit it until the group is used again.
cdef cppclass Shelf:
    Vec[uint64_t] words  # for each member: its size and kind, then its literals, or bound and terms

    void put_clause(Variables* variables, uint8_t kind, const Lit* lits,
                    uint32_t size) noexcept nogil
    void put_row(Variables* variables, uint8_t kind, Row row) noexcept nogil
    # Gives the member at the cursor, as literals or as terms, and moves on. Returns its kind.
    uint8_t read(Variables* variables, uint32_t* cursor, Vec[Lit]& lits, Vec[Term]& terms,
                 Cost* bound) noexcept nogil

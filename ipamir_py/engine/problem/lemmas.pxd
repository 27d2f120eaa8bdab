from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit


cdef enum:
    LEMMA_HEADER = 3  # size, glue, author; then the literals


# The best recent learnt clauses that mention only the problem's variables. They follow from the
# hard clauses, so every oracle of one solver may use them, and they outlive a restart.
cdef cppclass Lemmas:
    Vec[uint32_t] words
    uint64_t forgotten  # words; a reader's cursor counts them too
    uint32_t authors
    Vec[Lit] implications  # binary clauses from case splits, which are never forgotten

    void add(Vec[Lit]& lits, uint32_t glue, uint32_t author) noexcept nogil

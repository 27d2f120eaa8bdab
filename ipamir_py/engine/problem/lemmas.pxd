from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.renumbering cimport Renumbering

cdef enum:
    LEMMA_HEADER = 3  # size, glue, author; then the literals


cdef struct LemmaMark:  # a point in their history
    uint64_t words
    uint64_t core_words
    uint32_t implications


# The best recent learnt clauses over the formula's variables, defined ones too. They follow from
# the hard clauses and the definitions, so every oracle of one solver may use them, and they outlive
# a restart.
cdef cppclass Lemmas:
    Vec[uint32_t] words
    uint64_t forgotten  # words; a reader's cursor counts them too
    uint32_t authors
    Vec[Lit] implications  # binary clauses from case splits, which are never forgotten
    ClauseList cores  # that any method has found over the problem's variables, as clauses
    uint64_t forgotten_core_words
    Vec[uint64_t] fingerprints  # of recent cores, which a search that starts afresh finds again

    void add(Vec[Lit]& lits, uint32_t glue, uint32_t author) noexcept nogil
    void add_core(Vec[Lit]& clause) noexcept nogil
    void forget_learnt() noexcept nogil  # the cores and implications stay
    LemmaMark mark() noexcept nogil  # the present
    void take(Lemmas* other, LemmaMark first, LemmaMark end) noexcept nogil  # what it still has
    # All cursors become void. Of the cores it keeps the latest, up to so many words.
    void renumber(Renumbering* renumbering, uint64_t most_words) noexcept nogil


cdef inline uint32_t core_place(Lemmas* lemmas, uint64_t cursor) noexcept nogil:
    """Where a reader goes on in `cores`. Its cursor counts the forgotten words too."""
    return max(cursor, lemmas.forgotten_core_words) - lemmas.forgotten_core_words


cdef inline uint64_t core_end(Lemmas* lemmas) noexcept nogil:
    """The cursor of a reader who has seen them all."""
    return lemmas.forgotten_core_words + lemmas.cores.words

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, Var
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.sat.oracle cimport Oracle


cdef struct Eliminated:
    Var variable  # NONE once it is restored
    uint32_t first  # its clauses' places
    uint32_t end


cdef struct Reader:
    uint32_t entry  # of the stack: one of its clauses has the variable
    uint32_t next


# The way back from variable elimination (Fazekas, Biere and Scholl, 2019). The clauses of each
# eliminated variable are kept. They give it its value in a model, and they are restored when the
# caller next uses the variable. They hold no variable that was eliminated earlier.
#
# Only the entries that read a changed value are looked at, so a small change stays cheap.
cdef cppclass Reconstruction:
    Oracle* oracle
    Trail* trail
    ClauseList clauses
    Vec[Eliminated] stack
    Vec[uint32_t] entries  # by variable, up to the last that a clause here has; or NONE
    Vec[uint32_t] first_reader  # likewise
    Vec[Reader] readers
    Vec[uint64_t] unchecked  # a bit set of entries
    uint32_t unchecked_words  # those past this are 0
    Vec[uint8_t] frozen  # by variable: the caller relies on it, so it is never eliminated

    void start(Oracle* oracle, Trail* trail) noexcept nogil
    void eliminate(Var variable) noexcept nogil  # then `keep_clause` for each of its clauses
    void keep_clause(const Lit* lits, uint32_t size) noexcept nogil
    # Freezes it and the eliminated variables that its clauses lead to, and lists those clauses.
    void restore(Var variable, Vec[uint32_t]& places) noexcept nogil
    void note_flip(Var variable) noexcept nogil  # in the oracle's model
    bint extend_model() noexcept nogil  # False if it was stopped; call it again


cdef inline bint is_eliminated(Reconstruction* reconstruction, Var variable) noexcept nogil:
    return variable < reconstruction.entries.size and reconstruction.entries[variable] != NONE

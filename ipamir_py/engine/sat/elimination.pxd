from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.sat.arena cimport Reason
from ipamir_py.engine.sat.occurrences cimport Occurrences
from ipamir_py.engine.sat.reconstruction cimport Reconstruction
from ipamir_py.engine.sat.subsumption cimport Subsumption


# Bounded variable elimination (Eén and Biere, 2005): a variable's clauses give way to their
# resolvents, unless those are more or longer in all. Where some of the clauses define it as a
# conjunction, only they are resolved with the rest, which also substitutes an equivalent literal.
cdef cppclass Elimination:
    Occurrences* formula
    Reconstruction* reconstruction
    Subsumption subsumption

    Vec[uint8_t] marks  # by literal
    Vec[Reason] base  # of a gate: its output, or some input is false
    Vec[Reason] implications  # of that gate: its output implies each input
    Vec[Reason] with_output  # the other clauses
    Vec[Reason] with_negation
    Vec[Lit] resolvents  # each ended by NONE
    uint32_t room  # for more of them
    uint64_t most_words

    void start(Occurrences* formula, Reconstruction* reconstruction) noexcept nogil
    void run(uint64_t deadline) noexcept nogil  # in ticks

    bint find_gate(Lit output) noexcept nogil
    bint resolve_all(Vec[Reason]& firsts, Vec[Reason]& seconds, Var pivot) noexcept nogil
    void try_to_eliminate(Var variable) noexcept nogil

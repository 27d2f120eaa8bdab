from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.hash_index cimport HashIndex
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.presolve.classes cimport Classes
from ipamir_py.engine.presolve.gates cimport Gates
from ipamir_py.engine.presolve.occurrences cimport Occurrences


# Congruence closure (Biere, Fazekas, Fleury and Froleyks, 2024): two gates that compute the same
# function of equal inputs have equal outputs. That merges the copies of a circuit level by level.
cdef cppclass Congruence:
    Occurrences* formula
    Classes* classes
    Gates gates
    Vec[Vec[uint32_t]] readers  # by variable: gates that have an input in its class
    Vec[uint32_t] agenda  # gates whose inputs have changed
    Vec[uint8_t] is_on_agenda

    # Every form that a gate has had: its function, its inputs and last its output.
    ClauseList forms
    Vec[uint32_t] places
    Vec[uint32_t] owners  # by form: its gate
    HashIndex index
    Vec[Lit] form

    void run(Occurrences* formula, Classes* classes, uint64_t deadline) noexcept nogil

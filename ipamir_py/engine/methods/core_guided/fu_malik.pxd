from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.core_guided.core_guided cimport CoreGuided
from ipamir_py.engine.sat.oracle cimport Oracle


# Incremental WPM1 (Si, Zhang, Manquinho, Janota, Ignatiev and Naik, 2016). Each soft clause of a
# core gets a copy with a relaxation variable, and at most one of those may be true. A soft clause
# is named by its blocking literal, which is true where the clause is given up.
cdef cppclass FuMalik(CoreGuided):
    Vec[Lit] originals  # by blocking literal: the soft literal it descends from, or NONE
    Vec[uint32_t] splits  # by soft literal: how often it or a copy has been split

    Oracle* start_afresh() noexcept nogil
    Lit transform(Lit member) noexcept nogil

    bint split_too_often(Lit original) noexcept nogil

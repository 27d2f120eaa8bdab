from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.core_guided.pmres cimport Pmres
from ipamir_py.engine.sat.oracle cimport Oracle, Outcome


# Primal-dual MaxSAT (Bjørner and Narodytska, 2015, Algorithm 1). Each round splits the soft
# literals into a candidate core and a candidate correction set. One of the two is real, and is
# transformed: a core by MaxSAT resolution, a correction set by its dual.
cdef cppclass PrimalDual(Pmres):
    # Correction sets remove solutions, so their clauses hang on this assumption, which lasts for
    # one query. NONE until it is needed.
    Lit improving
    Lit forced  # the first soft literal that the partition made true, or NONE

    void begin() noexcept nogil
    Oracle* start_afresh() noexcept nogil
    void step() noexcept nogil
    Lit transform(Lit member) noexcept nogil

    Outcome partition() noexcept nogil  # leaves the candidate core assumed
    # SATISFIABLE: the members of `core` are a correction set, or nothing was forced.
    Outcome check_correction_set() noexcept nogil
    void take_correction_set() noexcept nogil

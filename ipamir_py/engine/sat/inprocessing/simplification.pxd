from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.sat.inprocessing.reconstruction cimport Reconstruction


# A round of subsumption and variable elimination. It takes the irredundant clauses out of the
# watch lists, simplifies them, and watches them again with the learnt clauses that still apply.
cdef cppclass Simplification:
    Trail* trail
    Reconstruction* reconstruction
    uint32_t rounds

    void start(Trail* trail, Reconstruction* reconstruction) noexcept nogil
    bint is_due(uint64_t budget) noexcept nogil
    # Only facts may be assigned, and all are propagated. False if the clauses are unsatisfiable.
    bint run(uint64_t budget) noexcept nogil

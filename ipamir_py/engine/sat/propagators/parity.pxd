from libc.stdint cimport int64_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.sat.inprocessing.reconstruction cimport Reconstruction
from ipamir_py.engine.sat.propagators.gauss cimport Matrix
from ipamir_py.engine.sat.propagators.residues cimport Residues


cdef struct Allowance:
    int64_t ticks
    uint64_t paid_until  # in ticks of search


# Reasoning about parity, which resolution does badly. A long search looks for XORs among its
# clauses, and for equations among its rows. Those stay where they are, so this may skip any
# propagation; it does so unless it often finds what they have missed.
cdef cppclass Parity:
    Trail* trail
    Reconstruction* reconstruction
    bint is_active
    ClauseList xors
    Vec[Matrix] matrices  # they share no variable
    Residues residues
    Allowance for_matrices
    Allowance for_residues
    uint64_t surveyed_size  # of the constraints, at the last whole survey
    uint64_t surveyed_at  # in ticks of search, whole or not

    void start(Trail* trail, Reconstruction* reconstruction) noexcept nogil
    bint is_survey_due(uint64_t searched) noexcept nogil
    # Only facts may be assigned, and all are propagated.
    void survey(uint64_t searched) noexcept nogil
    void build_matrices(uint64_t searched) noexcept nogil  # again after each variable elimination
    # Once clauses are propagated. It may assign literals; False is a conflict, as in the trail.
    bint propagate(uint64_t searched) noexcept nogil

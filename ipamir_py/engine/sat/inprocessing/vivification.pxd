from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.analysis cimport Analysis
from ipamir_py.engine.sat.cdcl.arena cimport Reason
from ipamir_py.engine.sat.cdcl.trail cimport Trail


# Shortens good learnt clauses: it falsifies their literals one by one, and keeps those that the
# resulting conflict needs.
cdef cppclass Vivification:
    Trail* trail
    Analysis* analysis
    Vec[Lit] lits

    void start(Trail* trail, Analysis* analysis) noexcept nogil
    # Only facts may be assigned. False if the clauses turn out to be unsatisfiable.
    bint run(uint64_t ticks) noexcept nogil

    void find_needed_literals(Reason ref) noexcept nogil

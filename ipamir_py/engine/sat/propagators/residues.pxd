from ipamir_py.engine.base.constraints cimport ClauseList, RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.trail cimport Trail


# Equations modulo 2, 4, 8 and so on. A row's slack reasons from the heaviest terms down. This goes
# from the lowest bit up, as in long multiplication: a bit of the sum depends only on the terms
# whose weights have no more trailing zeros than that.
cdef cppclass Residues:
    Trail* trail
    RowList equations  # the sum equals the bound; the terms are in order of their trailing zeros
    Vec[Lit] causes

    # Among pairs of opposite rows, while only facts are assigned. Adds the lowest bit of each
    # equation to `xors`.
    void find(Trail* trail, ClauseList* xors) noexcept nogil
    # Once clauses are propagated. It may assign literals; False is a conflict, as in the trail.
    bint propagate() noexcept nogil

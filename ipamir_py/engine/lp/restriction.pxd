from ipamir_py.engine.base.constraints cimport RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.separator cimport Separator
from ipamir_py.engine.proof.logger cimport Logger


# Builds a restriction of an LP, which is what MIP solvers call a restart. Once reduced costs have
# fixed many columns, a node then costs only as much as the rest, and rows and cuts get stronger.
cdef cppclass Restriction:
    Lp* lp  # it owns that until it is taken
    RowList knapsacks  # rows that wait for the at-most-ones

    void __dealloc__() noexcept nogil
    # Of the separator's LP, straight after LP_OPTIMAL. NULL if it was stopped.
    Lp* build(Separator* separator, Vec[Lit]& settled, Logger logger) noexcept nogil

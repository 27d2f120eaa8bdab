from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.hitting.program cimport Program


# Cheap hitting sets, good enough to find more cores with. Only rows that are clauses are
# covered, and covering one may break a row of mixed signs: the SAT oracle will say so.
cdef cppclass Greedy:
    Vec[uint32_t] hits  # by row: its chosen literals
    Vec[uint32_t] gains  # by literal: the uncovered rows that it is in
    Vec[Lit] taken

    # Extends the program's choice, then drops whatever has become needless.
    void cover(Program* program) noexcept nogil

    void take(Program* program, Lit lit) noexcept nogil
    void drop_needless(Program* program) noexcept nogil

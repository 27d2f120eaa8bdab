from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Cheap hitting sets, good enough to find more cores with. Only clauses are covered, and covering
# one may break another of mixed signs: the SAT oracle will say so.
cdef cppclass Greedy:
    OracleWrapper* wrapper  # of the hitting-set problem, with its assumptions propagated
    Vec[uint8_t]* choice  # by variable
    OccurrenceIndex* index  # of that problem
    Vec[Ranked] open  # the clauses that the first choice misses, by size
    Vec[uint32_t] hits  # by clause: its chosen literals; far more if it was never open
    Vec[uint32_t] gains  # by literal: the open clauses without a hit that it is in
    Vec[Lit] taken

    # Extends the choice, then drops whatever has become needless.
    void cover(OracleWrapper* wrapper, OccurrenceIndex* index, Vec[uint8_t]* choice) noexcept nogil

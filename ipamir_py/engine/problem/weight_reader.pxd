from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit
from ipamir_py.engine.problem.problem cimport Problem


# One reader's place among the changes of weight. It can be left at any literal, for any time.
cdef cppclass WeightReader:
    uint64_t cursor
    Vec[Lit] lits
    uint32_t read


cdef inline Lit next_reweighted(WeightReader* reader, Problem* problem) noexcept nogil:
    """A literal whose weight may have changed since this reader last saw it, or NONE."""
    if reader.read == reader.lits.size:
        reader.read = 0
        problem.reweighted_since(&reader.cursor, reader.lits)
        if reader.lits.size == 0:
            return NONE
    reader.read += 1
    return reader.lits[reader.read - 1]

from libc.stdint cimport int32_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.stop cimport Stop

# A cost, scaled down to fit. No entry is negative.
ctypedef int32_t Entry


cdef struct Axis:
    uint32_t level  # of its domain in the search
    uint32_t size
    uint32_t stride


# A cost for each combination of values of some domains.
cdef cppclass Table:
    Vec[Axis] axes  # the deepest level first, with stride 1
    Vec[Entry] costs


# Where the entries of a table lie in one that has only some of its axes. Entry i of block b is at
# `bases[b] + offsets[i]`.
cdef cppclass Projection:
    Vec[uint32_t] bases
    Vec[uint32_t] offsets
    Stop* stop

    # Each takes as many leading axes of the whole as its costs cover so far.
    void add(Table* whole, Table* part, Entry most) noexcept nogil  # no sum goes above `most`
    void minimise(Table* whole, Table* part) noexcept nogil  # fills the part with the least entries
    void locate(Table* whole, Table* part) noexcept nogil


cdef inline uint32_t entry_count(Table* table) noexcept nogil:
    return table.axes.last().size * table.axes.last().stride if table.axes.size else 1


cdef inline void add_axis(Table* table, uint32_t level, uint32_t size) noexcept nogil:
    table.axes.push(Axis(level, size, entry_count(table)))

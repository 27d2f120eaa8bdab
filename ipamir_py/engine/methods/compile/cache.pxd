from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.methods.compile.circuit cimport Node
from ipamir_py.engine.methods.compile.components cimport Component, Splitter


cdef struct Slot:
    uint32_t hash
    uint32_t size  # of the component; 0 in an empty slot
    uint32_t clause_count
    uint32_t key  # in `keys`: its variables, then its clauses
    Node node


# The components compiled so far. The same variables and the same open clauses make the same
# formula, and both are compared in full: the hash only says where to look.
cdef cppclass Cache:
    Splitter* splitter
    Vec[Slot] slots  # open addressing; a power of two, at most half of them used
    uint32_t count
    Vec[uint32_t] keys
    Vec[uint8_t] listed  # by clause; all clear between calls

    void start(Splitter* splitter) noexcept nogil
    # For both, the component's clauses must be as they were when it was split off.
    Node find(Component* component) noexcept nogil  # NONE if it is new
    void insert(Component* component, Node node) noexcept nogil
    void forget() noexcept nogil
    uint64_t bytes_used() noexcept nogil

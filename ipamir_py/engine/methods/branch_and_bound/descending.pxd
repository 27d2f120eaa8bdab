from libc.stdint cimport uint64_t

from ipamir_py.engine.methods.branch_and_bound.descent cimport Descent
from ipamir_py.engine.methods.search cimport Search


# A method that searches from above, on a descent of its own or on another method's.
cdef cppclass DescendingSearch(Search):
    Descent own
    Descent* descent
    bint is_loaded  # in this query, like the next two
    uint64_t conflicts
    double depth  # a mean over about the last quarter of them

    void join(DescendingSearch* host) noexcept nogil  # before any query, and on one thread
    void begin() noexcept nogil
    void run() noexcept nogil
    double tree_depth() noexcept nogil

    # What a method defines.
    bint load() noexcept nogil  # with the descent; False if it had to yield
    void take_over() noexcept nogil  # the oracle, which is new or was another method's
    void descend() noexcept nogil  # under the active bound
    void end_turn() noexcept nogil

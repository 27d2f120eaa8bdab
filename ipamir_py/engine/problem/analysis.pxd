from libc.stdint cimport uint64_t

from ipamir_py.engine.base.stop cimport Stop


# What a higher layer builds from a problem's constraints, once for all of its readers.
cdef cppclass Analysis:
    void __dealloc__() noexcept nogil
    void be_virtual() noexcept nogil  # Cython makes a destructor virtual only beside a method


# A problem's place for one. Any thread may work on it, one at a time. The constraints stay the same
# during a query, so once it is up to date it is read without a lock until the query ends.
cdef cppclass AnalysisSlot:
    Analysis* analysis  # NULL until somebody needs it
    uint64_t holder  # atomic: the process of the thread that works on it, or 0

    void __dealloc__() noexcept nogil
    # False if it had to yield while it waited. An exception leaves it locked, as it is half done.
    bint lock(Stop* stop) noexcept nogil
    void unlock() noexcept nogil
    void clear() noexcept nogil  # while no search runs

from ipamir_py.engine.methods.branch_and_bound.descending cimport DescendingSearch


# Clause-learning branch and bound. Its lower bound at a node comes from look-ahead.
cdef cppclass BranchAndBound(DescendingSearch):
    bint load() noexcept nogil
    void take_over() noexcept nogil
    void descend() noexcept nogil

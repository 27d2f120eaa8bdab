from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.encodings.pb_encoder cimport PbEncoder
from ipamir_py.engine.methods.branch_and_bound.descending cimport DescendingSearch


# Linear search from above, with the bound as clauses. Learnt clauses can then speak of partial
# sums, which makes some proofs far shorter. The sum serves later queries while the terms stay.
cdef cppclass EncodedDescent(DescendingSearch):
    PbEncoder* sum
    uint64_t objective_number  # that the sum was checked against
    Cost limit  # that is in force in this query
    uint32_t author  # tells the oracle that has the sum from a later one

    void __dealloc__() noexcept nogil
    void descend() noexcept nogil
    double prior() noexcept nogil

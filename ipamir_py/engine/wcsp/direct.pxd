from libc.stdint cimport int32_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Weight
from ipamir_py.engine.wcsp.network cimport DenseTable, Network, SparseTable


# The direct encoding: a literal for each value, exactly one true for each variable, and a clause
# against each tuple that costs. A table is walked as a tree, one variable to a level, so tuples
# that begin alike and cost the same can share a clause and a default cost is never spelled out.
cdef cppclass DirectEncoding:
    Network* network
    Vec[int32_t] literals  # by value
    Vec[int32_t] hard
    Vec[int32_t] soft
    Vec[Weight] weights
    int32_t max_variable

    uint64_t pairwise_clauses
    Vec[int32_t] clause  # during a walk: the negations of the values above this level

    void encode(Network* network) noexcept nogil

    void encode_domain(uint32_t variable) noexcept nogil
    void walk_dense(DenseTable* table, uint32_t level, Weight* costs) noexcept nogil
    # `rows` are the table's tuples that agree above this level. It reorders them.
    void walk_sparse(SparseTable* table, uint32_t level, Ranked* rows,
                     uint32_t count) noexcept nogil
    # `values` pairs a cost with each value under which all tuples cost the same.
    void charge(uint32_t variable, Vec[Ranked]& values) noexcept nogil
    void charge_alike(uint32_t variable, Ranked* values, uint32_t count) noexcept nogil
    void emit(Weight cost, uint32_t keep) noexcept nogil  # then shortens `clause` to `keep`
    void emit_binary(int32_t first, int32_t second) noexcept nogil

from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Weight


# A variable's place in a dense table.
cdef struct Arc:
    uint32_t table
    uint32_t variable
    uint32_t size  # of its domain
    uint32_t stride  # cells from one of its values to the next
    uint32_t first_value  # in `Network.unary`
    uint32_t first_row  # a row is the cells with one of its values; rows are numbered over all arcs


# A cost for every tuple, the last variable's value changing fastest.
cdef struct DenseTable:
    uint32_t first_arc
    uint32_t arity
    uint32_t first_cell
    uint32_t cell_count


# A function too large for that. Costs are never moved in or out of it.
cdef cppclass SparseTable:
    Vec[uint32_t] scope
    Weight default_cost
    Vec[uint32_t] tuples  # in the order given, so the last of a repeated tuple counts
    Vec[Weight] costs


# A cost function network. An assignment costs the sum of `constant`, its values' unary costs and
# its tuples' costs. Every cost is at most `top`, which means forbidden and absorbs any change.
cdef cppclass Network:
    Weight top
    Weight constant
    Vec[uint32_t] sizes
    Vec[uint32_t] first_values  # by variable; values are numbered over all variables
    Vec[Weight] unary

    # Functions on the same variables share one dense table. Scopes run from small domains to large.
    Vec[DenseTable] tables
    Vec[Arc] arcs
    Vec[Vec[uint32_t]] arcs_of  # by variable
    Vec[Weight] cells
    uint32_t row_count
    Vec[SparseTable] sparse_tables

    Vec[uint8_t] in_scope  # scratch

    # Both refuse, by False, what ipamir_wcsp.h does not allow.
    bint start(const uint32_t* sizes, size_t count, Weight top) noexcept nogil
    bint add_function(const uint32_t* scope, size_t arity, Weight default_cost,
                      const uint32_t* tuples, const Weight* costs, size_t count) noexcept nogil

    bint is_valid(const uint32_t* scope, size_t arity, const uint32_t* tuples,
                  size_t count) noexcept nogil
    uint64_t tuple_count(Vec[uint32_t]& scope) noexcept nogil  # saturates past MAX_TABLE_CELLS
    Weight* dense_costs(Vec[uint32_t]& scope) noexcept nogil  # NULL if there is no room
    Weight* new_table(Vec[uint32_t]& scope) noexcept nogil
    void add_dense(Weight* target, SparseTable* function) noexcept nogil


cdef inline void add_cost(Network* network, Weight* cost, Weight amount) noexcept nogil:
    cost[0] = min(network.top, cost[0] + amount)  # both are below 2^63


cdef inline void remove_cost(Network* network, Weight* cost, Weight amount) noexcept nogil:
    if cost[0] != network.top:
        cost[0] -= amount

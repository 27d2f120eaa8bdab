from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Weight
from ipamir_py.engine.wcsp.network cimport Network


# The removal of a value from the network of cheap tuples.
cdef struct Removal:
    uint32_t variable
    uint32_t value  # within its domain
    uint32_t arc  # where it lost its last support; NONE if its own cost is too high
    Weight demand  # shares of cost that must reach it for the bound to rise by one share


# Virtual arc consistency (Cooper, de Givry, Sanchez, Schiex, Zytnicki and Werner, 2010), in whole
# numbers. A round enforces arc consistency on the tuples that cost less than `threshold`. If that
# empties a domain, the removals that led there say how to move a share of cost to the constant.
cdef cppclass VirtualArcConsistency:
    Network* network
    Weight threshold  # halved whenever a round gains nothing; 0 at the end
    uint64_t steps

    Vec[Removal] removals  # in order
    Vec[uint32_t] removed_at  # by value: its place in `removals`, or NONE
    Vec[uint32_t] remaining  # by variable
    Vec[uint32_t] supports  # by row: the cell, within its table, that last supported it
    Vec[uint32_t] queue  # variables that have lost values
    Vec[uint8_t] queued

    Vec[Weight] row_demand  # by row: shares to extend from the value into the table
    Vec[Weight] cell_demand  # by cell: shares to be projected out of it
    Vec[uint32_t] demanded_rows
    Vec[uint32_t] demanded_cells

    void start(Network* network) noexcept nogil  # again after the network gains a function
    bint run(uint64_t steps) noexcept nogil  # True when there is nothing more to gain

    void project_unary(uint32_t variable) noexcept nogil
    uint32_t find_wipeout() noexcept nogil  # the variable left with no value, or NONE
    void revise(uint32_t arc) noexcept nogil
    void remove(uint32_t variable, uint32_t value, uint32_t arc) noexcept nogil
    Weight affordable_share(uint32_t wiped) noexcept nogil
    Weight demand_from_row(Removal* removal, uint32_t time) noexcept nogil
    void move_costs(Weight share) noexcept nogil
    void forget_demands() noexcept nogil

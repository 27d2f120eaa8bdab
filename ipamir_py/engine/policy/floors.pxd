from libc.stdint cimport uint8_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.problem.query cimport Query


# Lower bounds that carry over from earlier queries, whatever search proved them. New clauses,
# higher weights and more assumptions cannot lower an optimum, and a lower weight lowers it by
# no more than the difference.
cdef cppclass Floors:
    Cost unconditional  # from the latest query without assumptions
    Cost conditional  # from the latest query with assumptions
    Vec[Lit] conditions  # those assumptions
    Vec[uint8_t] assumed  # scratch, by literal

    Cost bound_for(Query* query) noexcept nogil  # once per query
    void remember(Query* query) noexcept nogil

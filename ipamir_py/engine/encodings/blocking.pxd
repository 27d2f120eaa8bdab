from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.encodings.sink cimport ClauseSink


# Adds a blocking literal to each clause on its way. Assuming it false enables the clauses, and
# `disable` is as good as deleting them.
cdef cppclass BlockingSink(ClauseSink):
    ClauseSink* target
    Lit blocker
    Vec[Lit] clause

    void start(ClauseSink* target) noexcept nogil  # with a new blocker each time
    Var new_variable() noexcept nogil
    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
    void disable() noexcept nogil

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, is_negative, var_of
from ipamir_py.engine.sat.oracle cimport Oracle, Outcome

cdef enum:
    SAYS_UNKNOWN = 0  # as in IPASIR
    SAYS_SATISFIABLE = 10
    SAYS_UNSATISFIABLE = 20
    CONFLICT_TICKS = 2000  # a guess, since another solver's work cannot be seen


# What the adapters to other SAT solvers share. Those forget their assumptions after each call,
# and differ on odd input, so they are never shown an empty formula or clause, contradictory or
# repeated assumptions, or a variable that is in none of their clauses.
cdef cppclass External(Oracle):
    Vec[int32_t] unsent  # clauses, each ended by 0
    Vec[int32_t] asked  # the assumptions of this call
    Vec[uint8_t] in_clause  # by variable
    bint has_clauses
    bint has_empty_clause

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil
    Outcome search(int64_t conflict_budget) noexcept nogil

    # For implementations.
    void send_clauses() noexcept nogil  # and clears `unsent`
    # Solves under `asked`, then records the model or the core. Returns one of the SAYS values.
    int ask(int64_t conflict_budget) noexcept nogil
    void charge(uint64_t conflicts) noexcept nogil
    void fail(const char* cause) noexcept nogil


cdef inline int32_t to_dimacs(Lit lit) noexcept nogil:
    cdef int32_t variable = var_of(lit) + 1
    return -variable if is_negative(lit) else variable


cdef inline Lit from_dimacs(int32_t lit) noexcept nogil:
    return 2 * <Lit>(lit - 1) if lit > 0 else 2 * <Lit>(-(lit + 1)) + 1

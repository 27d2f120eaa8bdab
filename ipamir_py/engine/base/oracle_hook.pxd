from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec

# See ipamir_set_oracle in ipamir_ext.h.
ctypedef int (*OracleFunction)(
    void* state, uint32_t instance, int is_new, const int32_t* clauses, size_t length,
    const int32_t* assumptions, size_t count, int64_t* conflicts, int32_t* answer,
    size_t* answer_length) noexcept nogil


# The user's own SAT solvers.
cdef cppclass OracleHook:
    OracleFunction function  # NULL unless the option `sat` stands for it
    void* state
    bint has_budgets
    Vec[uint8_t] in_use  # by instance

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.sat.adapters.external cimport External


# A SAT solver behind the user's function, which is how Python supplies python-sat's. It cannot
# be interrupted, so a long call is made as many short ones.
cdef cppclass CallbackOracle(External):
    uint32_t instance  # counts from 1 here, so that 0 is none
    bint is_known  # to the user
    Vec[int32_t] answer
    Vec[uint8_t] failed  # by literal

    void start(Context* context) noexcept nogil
    void __dealloc__() noexcept nogil
    void send_clauses() noexcept nogil
    int ask(int64_t conflict_budget) noexcept nogil

    int call(int64_t* conflicts) noexcept nogil
    void read_model() noexcept nogil
    void read_core() noexcept nogil

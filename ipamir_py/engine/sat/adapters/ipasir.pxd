from libc.stdint cimport int32_t, int64_t, uint64_t

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.shared_library cimport SharedLibrary
from ipamir_py.engine.base.stop cimport Terminate
from ipamir_py.engine.sat.adapters.external cimport External

ctypedef void (*Learn)(void* state, int32_t* clause) noexcept nogil


cdef cppclass IpasirLibrary:
    SharedLibrary library
    void* (*init)() noexcept nogil
    void (*release)(void*) noexcept nogil
    void (*add)(void*, int32_t) noexcept nogil
    void (*assume)(void*, int32_t) noexcept nogil
    int (*solve)(void*) noexcept nogil
    int32_t (*val)(void*, int32_t) noexcept nogil
    int (*failed)(void*, int32_t) noexcept nogil
    void (*set_terminate)(void*, void*, Terminate) noexcept nogil  # these two may be NULL
    void (*set_learn)(void*, void*, int, Learn) noexcept nogil

    bint load(const char* path) noexcept nogil  # if it fails, `library.problem` says why
    bint is_cadical() noexcept nogil


# Any shared library with the IPASIR interface. That has no budgets, so we count the clauses that
# the solver reports learning, and end the call through its terminate callback.
cdef cppclass Ipasir(External):
    IpasirLibrary api
    void* solver
    uint64_t conflict_limit  # for `statistics.conflicts`, in this call
    uint64_t yield_after  # the end of a slice counts only from this tick on
    uint64_t least_ticks  # grows while calls are cut short, so that one gets through
    bint was_told_to_stop

    void start(Context* context) noexcept nogil
    void __dealloc__() noexcept nogil
    void send_clauses() noexcept nogil
    int ask(int64_t conflict_budget) noexcept nogil

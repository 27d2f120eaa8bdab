from libc.stdint cimport int32_t, int64_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.shared_library cimport SharedLibrary
from ipamir_py.engine.base.stop cimport Stop

ctypedef int32_t HighsInt  # a build with 64-bit indices is refused

cdef enum:  # from highs_c_api.h
    HIGHS_ERROR = -1
    HIGHS_OPTIMAL = 7
    HIGHS_INFEASIBLE = 8
    HIGHS_INTERRUPTED = 17
    HIGHS_MEMORY_LIMIT = 18
    HIGHS_SIMPLEX_INTERRUPT = 1

# Of the structure that the callback may write, only the first field is used: the wish to stop.
ctypedef void (*HighsCallback)(
    int kind, const char* message, const void* report, int* interrupt, void* state) noexcept nogil


# The part of HiGHS's C interface that we use, found at run time.
cdef cppclass HighsLibrary:
    SharedLibrary library

    void* (*create)() noexcept nogil
    void (*destroy)(void*) noexcept nogil
    HighsInt (*run)(void*) noexcept nogil
    HighsInt (*model_status)(void*) noexcept nogil
    HighsInt (*set_switch)(void*, const char*, HighsInt) noexcept nogil
    HighsInt (*set_integer)(void*, const char*, HighsInt) noexcept nogil
    HighsInt (*set_text)(void*, const char*, const char*) noexcept nogil
    HighsInt (*set_callback)(void*, HighsCallback, void*) noexcept nogil
    HighsInt (*start_callback)(void*, HighsInt) noexcept nogil
    HighsInt (*add_columns)(void*, HighsInt, const double*, const double*, const double*,
                            HighsInt, const HighsInt*, const HighsInt*,
                            const double*) noexcept nogil
    HighsInt (*add_rows)(void*, HighsInt, const double*, const double*, HighsInt,
                         const HighsInt*, const HighsInt*, const double*) noexcept nogil
    HighsInt (*change_costs)(void*, HighsInt, HighsInt, const double*) noexcept nogil
    HighsInt (*change_bounds)(void*, HighsInt, const HighsInt*, const double*,
                              const double*) noexcept nogil
    HighsInt (*get_solution)(void*, double*, double*, double*, double*) noexcept nogil
    HighsInt (*get_dual_ray)(void*, HighsInt*, double*) noexcept nogil
    void (*reset_scheduler)(int blocking) noexcept nogil

    # `where` is a path, or "auto" for the usual places. If it fails, `library.problem` says why.
    bint load(const char* where) noexcept nogil

    bint load_file(const char* path) noexcept nogil


# One linear program in HiGHS: silent, on the caller's thread, and on the engine's clock.
cdef cppclass Highs:
    HighsLibrary* api
    void* model
    Context* context
    Stop* stop
    bint is_broken  # it refused a call, so the model may not be what we think

    uint64_t iteration_ticks  # the price of one simplex iteration
    uint64_t yield_after  # the end of a slice counts only from this tick on

    Vec[double] row_bounds  # the rows that `add_rows` will add
    Vec[HighsInt] row_starts
    Vec[HighsInt] row_columns
    Vec[double] row_signs

    void start(HighsLibrary* api, Context* context) noexcept nogil
    void __dealloc__() noexcept nogil
    void expect(HighsInt status) noexcept nogil
    void add_columns(HighsInt count) noexcept nogil  # between 0 and 1, at no cost
    void begin_row(int64_t needed) noexcept nogil  # so many of its literals are true
    void add_to_row(HighsInt column, bint is_negated) noexcept nogil
    void add_rows() noexcept nogil
    HighsInt run() noexcept nogil  # returns the model's status, or HIGHS_ERROR

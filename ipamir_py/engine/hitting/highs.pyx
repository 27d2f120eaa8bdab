from libc.math cimport INFINITY
from libc.stdio cimport snprintf
from libc.string cimport strcmp, strrchr

from ipamir_py.engine.base.containers cimport out_of_memory
from ipamir_py.engine.base.stop cimport user_stopped


cdef extern from "<dlfcn.h>" nogil:
    ctypedef struct Dl_info:
        const char* dli_fname

    int dladdr(const void* address, Dl_info* info)

cdef enum:
    LEAST_ITERATIONS = 50  # in one run, so that short slices do not all go on setting up

ctypedef HighsInt (*Inquiry)(void* model) noexcept nogil


cdef void watch(
    int _kind, const char* _message, const void* _report, int* interrupt, void* state
) noexcept nogil:
    """Called after each simplex iteration."""
    cdef Highs* highs = <Highs*>state
    highs.stop.ticks += highs.iteration_ticks
    if interrupt != NULL:
        interrupt[0] = user_stopped(highs.stop) or (
            highs.stop.ticks >= max(highs.stop.slice_end, highs.yield_after))


cdef inline bint find_beside_package(char* path, size_t capacity) noexcept nogil:
    """Where the highsbox wheel is, if this code is in SITE/ipamir_py/lib/libipamir.so."""
    cdef Dl_info ours
    cdef const char* slash
    if dladdr(<void*>watch, &ours) == 0 or ours.dli_fname == NULL:
        return False
    slash = strrchr(ours.dli_fname, c'/')
    if slash == NULL or strcmp(slash, "/libipamir.so") != 0:
        return False
    return <size_t>snprintf(path, capacity, "%.*s/../../highsbox/highs_dist/lib/libhighs.so",
                            <int>(slash - ours.dli_fname), ours.dli_fname) < capacity


cdef inline HighsInt run_beside_host(Highs* highs) noexcept nogil:
    """HiGHS keeps one scheduler for each thread, and refuses a run that asks for another number of
    threads. So we use the host program's if there is one, and else remove ours after the query."""
    cdef HighsLibrary* api = highs.api
    cdef void** scheduler = <void**>api.library.find(
        "_ZN17HighsTaskExecutor20globalExecutorHandleE")
    cdef HighsInt outcome
    if scheduler == NULL or scheduler[0] == NULL:
        api.set_integer(highs.model, "threads", 1)
        outcome = api.run(highs.model)
        if outcome != HIGHS_ERROR or scheduler != NULL:
            highs.context.reset_highs_scheduler = api.reset_scheduler
            return outcome
    api.set_integer(highs.model, "threads", 0)  # as many as it has
    return api.run(highs.model)


cdef cppclass HighsLibrary:
    bint load(const char* where) noexcept nogil:
        cdef char[4096] path
        if strcmp(where, "auto") != 0:
            return this.load_file(where)
        return ((find_beside_package(path, sizeof(path)) and this.load_file(path))
                or this.load_file("libhighs.so") or this.load_file("libhighs.so.1"))

    bint load_file(const char* path) noexcept nogil:
        cdef SharedLibrary* library = &this.library
        cdef Inquiry index_size = NULL
        if not library.open(path):
            return False
        library.require(&this.create, "Highs_create")
        library.require(&this.destroy, "Highs_destroy")
        library.require(&this.run, "Highs_run")
        library.require(&this.model_status, "Highs_getModelStatus")
        library.require(&this.set_switch, "Highs_setBoolOptionValue")
        library.require(&this.set_integer, "Highs_setIntOptionValue")
        library.require(&this.set_text, "Highs_setStringOptionValue")
        library.require(&this.set_callback, "Highs_setCallback")
        library.require(&this.start_callback, "Highs_startCallback")
        library.require(&this.add_columns, "Highs_addCols")
        library.require(&this.add_rows, "Highs_addRows")
        library.require(&this.change_costs, "Highs_changeColsCostByRange")
        library.require(&this.change_bounds, "Highs_changeColsBoundsBySet")
        library.require(&this.get_solution, "Highs_getSolution")
        library.require(&this.get_dual_ray, "Highs_getDualRay")
        library.require(&this.reset_scheduler, "Highs_resetGlobalScheduler")
        library.require(&index_size, "Highs_getSizeofHighsInt")
        if library.missing != NULL:
            snprintf(library.problem, sizeof(library.problem), "%s has no function %s",
                     path, library.missing)
            return False
        if index_size(NULL) != sizeof(HighsInt):
            snprintf(library.problem, sizeof(library.problem),
                     "%s was built with 64-bit indices, and only 32-bit ones are supported", path)
            return False
        return True


cdef cppclass Highs:
    void start(HighsLibrary* api, Context* context) noexcept nogil:
        this.api = api
        this.context = context
        this.stop = &context.stop
        this.model = api.create()
        this.expect(api.set_switch(this.model, "output_flag", False))
        this.expect(api.set_integer(this.model, "simplex_strategy", 1))  # dual, on one thread
        this.expect(api.set_text(this.model, "presolve", "off"))  # it cannot be interrupted
        this.expect(api.set_text(this.model, "solver", "simplex"))
        this.expect(api.set_integer(this.model, "simplex_scale_strategy", 0))  # all are 1 or -1
        this.expect(api.set_callback(this.model, watch, this))
        this.expect(api.start_callback(this.model, HIGHS_SIMPLEX_INTERRUPT))

    void __dealloc__() noexcept nogil:
        if this.model != NULL:
            this.api.destroy(this.model)

    void expect(HighsInt status) noexcept nogil:
        this.is_broken |= status == HIGHS_ERROR

    void add_columns(HighsInt count) noexcept nogil:
        cdef Vec[double] zeros, ones
        if count == 0:
            return
        zeros.grow(count)
        ones.grow_with(count, 1)
        this.expect(this.api.add_columns(
            this.model, count, zeros.data, zeros.data, ones.data, 0, NULL, NULL, NULL))

    void begin_row(int64_t needed) noexcept nogil:
        this.row_bounds.push(needed)
        this.row_starts.push(this.row_columns.size)

    void add_to_row(HighsInt column, bint is_negated) noexcept nogil:
        this.row_columns.push(column)
        this.row_signs.push(-1 if is_negated else 1)
        this.row_bounds[this.row_bounds.size - 1] -= is_negated  # the literal is 1 - x

    void add_rows() noexcept nogil:
        cdef Vec[double] unbounded
        if this.row_bounds.size == 0:
            return
        unbounded.grow_with(this.row_bounds.size, INFINITY)
        this.expect(this.api.add_rows(
            this.model, this.row_bounds.size, this.row_bounds.data, unbounded.data,
            this.row_columns.size, this.row_starts.data, this.row_columns.data,
            this.row_signs.data))
        this.stop.ticks += 4 * this.row_columns.size
        this.row_bounds.clear()
        this.row_starts.clear()
        this.row_columns.clear()
        this.row_signs.clear()

    HighsInt run() noexcept nogil:
        cdef HighsInt outcome, status
        if this.is_broken:
            return HIGHS_ERROR
        this.yield_after = this.stop.ticks + LEAST_ITERATIONS * this.iteration_ticks
        outcome = run_beside_host(this)
        status = this.api.model_status(this.model)
        if status == HIGHS_MEMORY_LIMIT:  # it caught std::bad_alloc itself
            out_of_memory()
        return HIGHS_ERROR if outcome == HIGHS_ERROR else status

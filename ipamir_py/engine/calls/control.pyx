# Solving, and what steers it: options, callbacks and limits.
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.stdio cimport snprintf
from libc.string cimport strcmp

from ipamir_py.engine.base.options cimport NUMBER_OPTION, Option, Options
from ipamir_py.engine.errors cimport ARGUMENT_ERROR, OK, set_error
from ipamir_py.engine.solver cimport Solver


cdef inline int check_seconds(Solver* solver, double seconds) noexcept nogil:
    if seconds >= 0:  # so not NaN
        return OK
    return set_error(&solver.error, ARGUMENT_ERROR, "%s", "a time must be 0 seconds or more")


cdef public int engine_solve(Solver* solver) noexcept nogil:
    return solver.solve()


cdef public void engine_forget_answer(Solver* solver) noexcept nogil:
    solver.forget()


cdef public void engine_set_terminate(
    Solver* solver, void* state, int (*terminate)(void* state) noexcept nogil
) noexcept nogil:
    solver.terminate = terminate
    solver.terminate_state = state


cdef public void engine_set_progress(
    Solver* solver, void* state, void (*progress)(void*, uint64_t, uint64_t, int) noexcept nogil
) noexcept nogil:
    solver.progress = progress
    solver.progress_state = state


cdef public int engine_set_terminate_interval(Solver* solver, double seconds) noexcept nogil:
    if check_seconds(solver, seconds) != OK:
        return ARGUMENT_ERROR
    solver.terminate_interval = seconds
    return OK


cdef public int engine_set_time_limit(Solver* solver, double seconds) noexcept nogil:
    if check_seconds(solver, seconds) != OK:
        return ARGUMENT_ERROR
    solver.context.stop.time_limit = 0 if seconds == INFINITY else max(seconds, 1e-12)
    return OK


cdef public int engine_set_target(Solver* solver, uint64_t cost) noexcept nogil:
    solver.has_target = True
    solver.target = cost
    return OK


cdef public void engine_interrupt(Solver* solver) noexcept nogil:
    solver.context.stop.interrupt()


cdef public int engine_set_option(
    Solver* solver, const char* name, const char* value
) noexcept nogil:
    if name == NULL or value == NULL:
        return set_error(&solver.error, ARGUMENT_ERROR, "%s", "an option's name or value is NULL")
    return solver.settings.set(name, value)


cdef public int engine_set_oracle(
    Solver* solver, const char* name, void* state,
    int (*function)(void*, uint32_t, int, const int32_t*, size_t, const int32_t*, size_t, int64_t*,
                    int32_t*, size_t*) noexcept nogil,
    int has_budgets
) noexcept nogil:
    cdef Options* options = &solver.context.options
    if name == NULL or function == NULL or strcmp(name, "builtin") == 0:
        return set_error(&solver.error, ARGUMENT_ERROR, "%s",
                         "an oracle needs a function, and a name other than builtin")
    if solver.settings.refuse_if_proving() != OK:
        return ARGUMENT_ERROR
    options.assign(options.find("sat"), name)
    options.version += 1  # the name may be the same, and the function not
    solver.context.oracle_hook.function = function
    solver.context.oracle_hook.state = state
    solver.context.oracle_hook.has_budgets = has_budgets != 0
    return OK


cdef public const char* engine_get_option(Solver* solver, const char* name) noexcept nogil:
    if name == NULL:
        name = ""
    if solver.context.options.find(name) == NULL:
        set_error(&solver.error, ARGUMENT_ERROR, "there is no option '%s'", name)
        return NULL
    return solver.context.options.text(name)


cdef public const char* engine_proof_folder(Solver* solver) noexcept nogil:
    return solver.proof_log.folder.data if solver.proof_log.buffer.has_file else NULL


cdef public void engine_list_options(
    void* state,
    void (*read)(void*, const char*, const char*, const char*, const char*) noexcept nogil
) noexcept nogil:
    """Calls `read` with the name, default, legal values and help of each option."""
    cdef Options options
    cdef Option* option
    cdef char[48] span
    cdef const char* values
    cdef uint32_t index
    options.version = 0
    options.start()
    for index in range(options.rows.size):
        option = &options.rows[index]
        values = <const char*>"" if option.choices == NULL else option.choices
        if option.kind == NUMBER_OPTION:
            snprintf(span, sizeof(span), "%lld..%lld",
                     <long long>option.low, <long long>option.high)
            values = span
        read(state, option.name, option.default_value, values, option.help)

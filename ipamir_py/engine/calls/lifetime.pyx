# Making and freeing solvers, and their errors. As everywhere in this folder, engine_NAME is the
# body of ipamir_NAME, and the public headers give its contract.
from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.errors cimport ARGUMENT_ERROR, MEMORY_ERROR, OK, STATE_ERROR, set_error
from ipamir_py.engine.problem.answer cimport Answer, Snapshot
from ipamir_py.engine.solver cimport LOST, READY, SOLVING, Solver


# The three functions that make something store it in `made` at once, so that the caller can free
# it if a later allocation throws.

cdef public void engine_init(void** made) noexcept nogil:
    cdef Solver* solver = create[Solver]()
    made[0] = solver
    solver.start()
    solver.read_environment()


cdef public void engine_clone(Solver* original, void** made) noexcept nogil:
    cdef Solver* solver = create[Solver]()
    made[0] = solver
    solver.start()
    solver.copy_problem_from(original)
    solver.start_recording()


cdef public void engine_snapshot(Solver* solver, void** made) noexcept nogil:
    cdef Snapshot* snapshot = create[Snapshot]()
    snapshot.is_snapshot = True
    made[0] = snapshot
    solver.fill_snapshot(snapshot)


cdef public void engine_release(void* handle) noexcept nogil:
    cdef Snapshot* snapshot = <Snapshot*>handle
    cdef Solver* solver = <Solver*>handle
    if engine_is_solver(handle):
        del solver
    else:
        del snapshot


cdef public bint engine_is_solver(void* handle) noexcept nogil:
    return handle != NULL and not (<Answer*>handle).is_snapshot


cdef public int engine_refusal(void* handle) noexcept nogil:
    """OK if the handle is a solver that can be called now."""
    cdef Solver* solver = <Solver*>handle
    if engine_is_solver(handle):
        if solver.state == READY:
            return OK
        if solver.state == SOLVING:
            engine_fail(handle, STATE_ERROR, "the solver was called from its own callback", True)
    return engine_last_error_kind(handle)


cdef public void engine_fail(void* handle, int kind, const char* text, bint lose) noexcept nogil:
    cdef Solver* solver = <Solver*>handle
    if engine_is_solver(handle) and solver.state != LOST:
        set_error(&solver.error, kind, "%s", text)
        if lose:
            solver.state = LOST


cdef public int engine_last_error_kind(void* handle) noexcept nogil:
    if engine_is_solver(handle):
        return (<Solver*>handle).error.kind
    return MEMORY_ERROR if handle == NULL else ARGUMENT_ERROR


cdef public const char* engine_last_error(void* handle) noexcept nogil:
    if handle == NULL:
        return "out of memory"
    if not engine_is_solver(handle):
        return "a snapshot is not a solver"
    if (<Solver*>handle).error.kind == OK:
        return ""
    return (<Solver*>handle).error.text

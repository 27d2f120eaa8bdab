from libc.stdio cimport snprintf
from libc.string cimport strcmp

from ipamir_py.engine.base.containers cimport out_of_memory
from ipamir_py.engine.base.system cimport (
    HIGHS_FILE, HIGHS_FOLDER, HIGHS_VERSIONED_FILE, find_own_folder, has_spare_memory)

ctypedef HighsInt (*Inquiry)(void* model) noexcept nogil


cdef inline bint load_beside_us(HighsLibrary* highs) noexcept nogil:
    """From the highsbox wheel if we are in SITE/ipamir_py/lib, or from a folder `highs` in ours."""
    cdef char[4096] folder
    cdef char[4200] path
    if not find_own_folder(folder, sizeof(folder)):
        return False
    snprintf(path, sizeof(path), "%s/../../highsbox/%s/%s", folder, HIGHS_FOLDER, HIGHS_FILE)
    if highs.load_file(path):
        return True
    snprintf(path, sizeof(path), "%s/highs/%s", folder, HIGHS_FILE)
    return highs.load_file(path)


cdef cppclass HighsLibrary:
    bint load(const char* where) noexcept nogil:
        if strcmp(where, "auto") != 0:
            return this.load_file(where)
        return (load_beside_us(this) or this.load_file(HIGHS_FILE)
                or this.load_file(HIGHS_VERSIONED_FILE))

    bint load_file(const char* path) noexcept nogil:
        cdef SharedLibrary* library = &this.library
        cdef Inquiry index_size = NULL
        if not library.open(path, "Highs_create"):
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
        library.require(&this.change_row_bounds, "Highs_changeRowBounds")
        library.require(&this.delete_rows, "Highs_deleteRowsByMask")
        library.require(&this.set_real, "Highs_setDoubleOptionValue")
        library.require(&this.get_objective, "Highs_getObjectiveValue")
        library.require(&this.get_basis, "Highs_getBasis")
        library.require(&this.get_solution, "Highs_getSolution")
        library.require(&this.get_dual_ray, "Highs_getDualRay")
        library.require(&this.reset_scheduler, "Highs_resetGlobalScheduler")
        library.require(&index_size, "Highs_getSizeofHighsInt")
        if not library.has_required(path):
            return False
        if index_size(NULL) != sizeof(HighsInt):
            snprintf(library.problem, sizeof(library.problem),
                     "%s was built with 64-bit indices, and only 32-bit ones are supported", path)
            return False
        return True

    HighsInt run_beside_host(void* model, Context* context) noexcept nogil:
        # HiGHS keeps one scheduler for each thread, and refuses a run that asks for another number
        # of threads. So we use the host's if there is one, and else remove ours after the query.
        cdef void** scheduler
        cdef HighsInt outcome
        if context.reset_highs_scheduler == NULL and not has_spare_memory():
            out_of_memory()
        scheduler = <void**>this.library.find("_ZN17HighsTaskExecutor20globalExecutorHandleE")
        if scheduler == NULL or scheduler[0] == NULL:
            this.set_integer(model, "threads", 1)
            outcome = this.run(model)
            if outcome != HIGHS_ERROR or scheduler != NULL:
                context.reset_highs_scheduler = this.reset_scheduler
                return outcome
        this.set_integer(model, "threads", 0)  # as many as it has
        return this.run(model)

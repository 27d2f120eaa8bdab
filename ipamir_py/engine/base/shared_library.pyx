from libc.stdio cimport snprintf
from posix.dlfcn cimport RTLD_LOCAL, RTLD_NOW, dlclose, dlerror, dlopen, dlsym


cdef extern from "<dlfcn.h>":
    const int RTLD_NODELETE


cdef cppclass SharedLibrary:
    void __dealloc__() noexcept nogil:
        if this.handle != NULL:
            dlclose(this.handle)

    bint open(const char* path) noexcept nogil:
        if this.handle != NULL:
            dlclose(this.handle)
        this.missing = NULL
        this.handle = NULL
        if path[0] == 0:  # which dlopen would take for the program itself
            snprintf(this.problem, sizeof(this.problem), "the path is empty")
            return False
        this.handle = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE)
        if this.handle == NULL:
            snprintf(this.problem, sizeof(this.problem), "%s", dlerror())
        return this.handle != NULL

    void* find(const char* name) noexcept nogil:
        return dlsym(this.handle, name)

    void require(void* function_pointer, const char* name) noexcept nogil:
        cdef void* address = this.find(name)
        (<void**>function_pointer)[0] = address
        if address == NULL and this.missing == NULL:
            this.missing = name

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.errors cimport Error


# Sets options as the user names them. Both methods return OK, or the kind of the error they set.
cdef cppclass Settings:
    Context* context
    Error* error

    int set(const char* name, const char* value) noexcept nogil
    int set_all(const char* settings) noexcept nogil  # "name=value,name=value"

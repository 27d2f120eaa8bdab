from libc.stdio cimport snprintf

cdef extern from "ipamir_ext.h":
    enum:
        OK "IPAMIR_OK"
        ARGUMENT_ERROR "IPAMIR_ERROR_ARGUMENT"
        STATE_ERROR "IPAMIR_ERROR_STATE"
        OVERFLOW_ERROR "IPAMIR_ERROR_OVERFLOW"
        MEMORY_ERROR "IPAMIR_ERROR_MEMORY"
        INPUT_ERROR "IPAMIR_ERROR_INPUT"
        SEARCH_ERROR "IPAMIR_ERROR_SEARCH"
        INTERNAL_ERROR "IPAMIR_ERROR_INTERNAL"


# The latest error. Recording one allocates nothing, since it may be that memory has run out.
cdef struct Error:
    int kind
    char[1024] text


cdef inline int set_error(
    Error* error, int kind, const char* format, const char* detail
) noexcept nogil:
    """`format` holds one %s. Returns `kind`."""
    snprintf(error.text, sizeof(error.text), format, detail)
    error.kind = kind
    return kind


cdef inline int bad_number(Error* error, const char* format, long long number) noexcept nogil:
    """`format` holds one %lld."""
    snprintf(error.text, sizeof(error.text), format, number)
    error.kind = ARGUMENT_ERROR
    return ARGUMENT_ERROR

cdef extern from * nogil:
    """
    #include <stdlib.h>
    #define IPAMIR_TUNE(n, d) ([]{ static const long v = getenv(n) ? atol(getenv(n)) : d; return v; }())
    """
    long tune "IPAMIR_TUNE"(const char*, long)

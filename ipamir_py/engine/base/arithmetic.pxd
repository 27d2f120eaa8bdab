from libc.stdint cimport uint32_t, uint64_t


cdef extern from * nogil:
    uint32_t lowest_bit "__builtin_ctzll"(uint64_t word)  # of a word that is not 0


cdef inline uint64_t common_divisor(uint64_t first, uint64_t second) noexcept nogil:
    while second:
        first, second = second, first % second
    return first

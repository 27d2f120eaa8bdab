from libc.stdint cimport uint32_t, uint64_t


cdef extern from * nogil:
    uint32_t lowest_bit "__builtin_ctzll"(uint64_t word)  # of a word that is not 0
    uint32_t leading_zeros "__builtin_clzll"(uint64_t word)  # likewise


cdef inline uint32_t highest_bit(uint64_t word) noexcept nogil:
    return 63 - leading_zeros(word)


cdef inline uint32_t count_bits(uint64_t word) noexcept nogil:
    """By hand: without the instruction, which x86-64 need not have, the built-in is a call."""
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56


cdef inline uint64_t common_divisor(uint64_t first, uint64_t second) noexcept nogil:
    while second:
        first, second = second, first % second
    return first

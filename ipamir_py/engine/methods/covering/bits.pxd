# Sets of small numbers, as arrays of words.
from libc.stdint cimport uint32_t, uint64_t

ctypedef uint64_t Word


cdef inline uint32_t count_bits(Word word) noexcept nogil:
    """By hand: without the instruction, which x86-64 need not have, the built-in is a call."""
    word -= (word >> 1) & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return (((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56


cdef inline Word bit_of(uint32_t member) noexcept nogil:
    return 1ULL << (member & 63)


cdef inline bint contains(const Word* members, uint32_t member) noexcept nogil:
    return members[member >> 6] & bit_of(member) != 0


cdef inline void insert(Word* members, uint32_t member) noexcept nogil:
    members[member >> 6] |= bit_of(member)


cdef inline void remove(Word* members, uint32_t member) noexcept nogil:
    members[member >> 6] &= ~bit_of(member)


cdef inline bint intersect(const Word* first, const Word* second, uint32_t width) noexcept nogil:
    cdef Word common = 0
    for index in range(width):
        common |= first[index] & second[index]
    return common != 0


cdef inline bint is_subset(const Word* part, const Word* whole, uint32_t width) noexcept nogil:
    cdef Word outside = 0
    for index in range(width):
        outside |= part[index] & ~whole[index]
    return outside == 0


cdef inline uint32_t count_common(
    const Word* first, const Word* second, uint32_t width
) noexcept nogil:
    cdef uint32_t count = 0
    for index in range(width):
        count += count_bits(first[index] & second[index])
    return count

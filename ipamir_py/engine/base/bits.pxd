# Sets of small numbers, as arrays of words.
from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.arithmetic cimport count_bits

ctypedef uint64_t Word


cdef inline Word bit_of(uint32_t member) noexcept nogil:
    return 1ULL << (member & 63)


cdef inline bint contains(const Word* members, uint32_t member) noexcept nogil:
    return members[member >> 6] & bit_of(member) != 0


cdef inline void insert(Word* members, uint32_t member) noexcept nogil:
    members[member >> 6] |= bit_of(member)


cdef inline void remove(Word* members, uint32_t member) noexcept nogil:
    members[member >> 6] &= ~bit_of(member)


cdef inline void toggle(Word* members, uint32_t member) noexcept nogil:
    members[member >> 6] ^= bit_of(member)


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

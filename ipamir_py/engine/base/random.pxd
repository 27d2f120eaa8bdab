# A seeded generator (SplitMix64), so that the same calls give the same answers.
from libc.stdint cimport uint32_t, uint64_t


cdef inline uint64_t scramble(uint64_t bits) noexcept nogil:
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint32_t random_below(uint64_t* state, uint32_t limit) noexcept nogil:
    state[0] += 0x9E3779B97F4A7C15ULL
    return <uint32_t>(((scramble(state[0]) >> 32) * limit) >> 32)

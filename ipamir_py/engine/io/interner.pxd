from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec


# Numbers byte strings 1, 2, 3... in the order in which they are first seen.
cdef cppclass Interner:
    Vec[char] text  # all the strings, end to end
    Vec[uint32_t] ends  # of each string in `text`
    Vec[uint32_t] slots  # a hash table of numbers with linear probing, at most half full; 0 is free

    uint32_t intern(const char* key, uint32_t size) noexcept nogil
    const char* key_of(uint32_t number, uint32_t* size) noexcept nogil

    uint32_t slot_of(const char* key, uint32_t size) noexcept nogil  # where it is, or would go
    void double_slots() noexcept nogil

from libc.stdint cimport uint32_t


cdef extern from "ipamir_py/engine/problem/shared_words.h" namespace "ipamir" nogil:
    # An endless array of words, or of bits, that are 0 until set. Assigning one to another takes
    # constant time, so a snapshot of an answer costs little whatever the problem's size.
    cdef cppclass SharedWords:
        uint32_t get(uint32_t index)
        void prefetch(uint32_t index)
        void set(uint32_t index, uint32_t word)
        bint bit(uint32_t index)
        void set_bit(uint32_t index, bint value)
        void clear()

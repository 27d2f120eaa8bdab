# Containers, allocation and assertions. A failed allocation throws std::bad_alloc, and a failed
# check std::logic_error; both pass through the engine to the entry points in csrc/.
from libc.stdint cimport uint32_t, uint64_t


cdef extern from "ipamir_py/engine/base/containers.h" nogil:
    # In the checked build only: `claim` says what should have been true.
    void check "IPAMIR_CHECK"(bint condition, const char* claim)
    void prefetch "__builtin_prefetch"(const void* address)


cdef extern from "ipamir_py/engine/base/containers.h" namespace "ipamir" nogil:
    void out_of_memory()
    void limit_reached(const char* text)  # the same, for a ceiling of our own

    T* create[T]()  # all fields start at zero; free with `del`

    cdef cppclass Vec[T]:
        T* data
        uint32_t size

        T& operator[](size_t index)
        T* begin()
        T* end()
        T& last()

        void reserve(size_t wanted)
        void push(T value)
        void push_reserved(T value)
        T* push_blank()
        T pop()
        void extend(const T* values, size_t count)
        void copy_from(Vec[T]& other)
        void grow(size_t wanted)  # with zeroed elements; never shrinks
        void grow_with(size_t wanted, T value)
        void fill(T value)
        void truncate(size_t wanted)
        void erase(size_t first, size_t last)  # the element at `last` stays
        void clear()
        void release()  # also returns the memory
        void swap(Vec[T]& other)
        void swap_elements(size_t first, size_t second)
        void sort()
        bint sort_partly(uint32_t step, Vec[T]& scratch)
        bint equals(Vec[T]& other)
        bint has_sorted(T value)
        void reverse()

    # Sorts by ascending key, then item.
    cdef cppclass Ranked:
        uint64_t key
        uint32_t item

    Ranked ranked(uint64_t key, uint32_t item)

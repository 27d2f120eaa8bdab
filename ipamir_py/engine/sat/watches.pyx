from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from ipamir_py.engine.base.containers cimport out_of_memory


cdef extern from * nogil:
    int log2_of_power "__builtin_ctzll"(size_t power)


cdef enum:
    SMALLEST_BLOCK = 8
    SMALLEST_CHUNK = 1 << 12
    CHUNK_DOUBLINGS = 8


cdef cppclass Watches:
    void __dealloc__() noexcept nogil:
        for index in range(this.chunks.size):
            free(this.chunks[index])

    void* enlarge(void* block, uint32_t* room, size_t element_bytes) noexcept nogil:
        cdef size_t bytes = room[0] * element_bytes
        cdef size_t larger_bytes = max(2 * bytes, <size_t>SMALLEST_BLOCK)
        cdef void* larger = this.take(larger_bytes)
        room[0] = larger_bytes // element_bytes
        if bytes:
            memcpy(larger, block, bytes)
            memcpy(block, &this.recycled[log2_of_power(bytes)], sizeof(void*))
            this.recycled[log2_of_power(bytes)] = block
        return larger

    void* take(size_t bytes) noexcept nogil:
        cdef void* block = this.recycled[log2_of_power(bytes)]
        cdef size_t chunk_bytes
        if block != NULL:
            memcpy(&this.recycled[log2_of_power(bytes)], block, sizeof(void*))
            return block
        if bytes > this.unused_bytes:
            chunk_bytes = <size_t>SMALLEST_CHUNK << min(this.chunks.size, <uint32_t>CHUNK_DOUBLINGS)
            chunk_bytes = max(chunk_bytes, bytes)
            this.chunks.reserve(this.chunks.size + 1)
            block = malloc(chunk_bytes)
            if block == NULL:
                out_of_memory()
            this.chunks.push_reserved(<char*>block)
            if chunk_bytes == bytes:
                return block
            this.unused = <char*>block
            this.unused_bytes = chunk_bytes
        this.unused += bytes
        this.unused_bytes -= bytes
        return this.unused - bytes

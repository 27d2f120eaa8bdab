from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from ipamir_py.engine.base.containers cimport out_of_memory


cdef enum:
    SMALLEST_CHUNK = 1 << 12
    CHUNK_DOUBLINGS = 8


cdef cppclass Watches:
    void __dealloc__() noexcept nogil:
        for index in range(this.chunks.size):
            free(this.chunks[index])

    void* enlarge(void* block, uint8_t* scale) noexcept nogil:
        cdef uint8_t larger_scale = scale[0] + 1
        cdef void* larger = this.take(larger_scale)
        if scale[0]:
            memcpy(larger, block, bytes_at(scale[0]))
            memcpy(block, &this.recycled[scale[0]], sizeof(void*))
            this.recycled[scale[0]] = block
        scale[0] = larger_scale
        return larger

    void* take(uint8_t scale) noexcept nogil:
        cdef void* block = this.recycled[scale]
        cdef size_t bytes = bytes_at(scale)
        cdef size_t chunk_bytes
        if block != NULL:
            memcpy(&this.recycled[scale], block, sizeof(void*))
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

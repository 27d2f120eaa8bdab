from libc.stdint cimport uint64_t
from libc.string cimport memcmp

cdef enum:
    FIRST_SLOTS = 64


cdef inline uint32_t hash_of(const char* key, uint32_t size) noexcept nogil:
    cdef uint64_t mixed = size
    cdef uint32_t index
    for index in range(size):
        mixed = (mixed ^ <unsigned char>key[index]) * 0x9E3779B97F4A7C15ULL
        mixed ^= mixed >> 32
    return <uint32_t>mixed


cdef cppclass Interner:
    uint32_t intern(const char* key, uint32_t size) noexcept nogil:
        cdef uint32_t slot
        if this.ends.size >= this.slots.size >> 1:
            this.double_slots()
        slot = this.slot_of(key, size)
        if this.slots[slot] == 0:
            this.text.extend(key, size)
            this.ends.push(this.text.size)
            this.slots[slot] = this.ends.size
        return this.slots[slot]

    const char* key_of(uint32_t number, uint32_t* size) noexcept nogil:
        cdef uint32_t start = 0
        if number > 1:
            start = this.ends[number - 2]
        size[0] = this.ends[number - 1] - start
        return this.text.data + start

    uint32_t slot_of(const char* key, uint32_t size) noexcept nogil:
        cdef uint32_t mask = this.slots.size - 1
        cdef uint32_t slot = hash_of(key, size) & mask
        cdef uint32_t other_size
        cdef const char* other
        while this.slots[slot]:
            other = this.key_of(this.slots[slot], &other_size)
            if other_size == size and memcmp(other, key, size) == 0:
                break
            slot = (slot + 1) & mask
        return slot

    void double_slots() noexcept nogil:
        cdef size_t wanted = max(2 * <size_t>this.slots.size, <size_t>FIRST_SLOTS)
        cdef uint32_t number, size
        cdef const char* key
        this.slots.release()
        this.slots.grow(wanted)
        for number in range(1, this.ends.size + 1):
            key = this.key_of(number, &size)
            this.slots[this.slot_of(key, size)] = number

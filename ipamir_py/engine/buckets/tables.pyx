from libc.stdint cimport INT32_MAX

cdef enum:
    BLOCK = 128  # entries, at least
    ENTRIES_PER_TICK = 8


cdef inline void spread(Vec[uint32_t]& places, uint32_t size, uint32_t stride) noexcept nogil:
    """Over one more axis, which varies the slowest."""
    cdef uint32_t count = places.size
    places.grow(<size_t>count * size)
    for index in range(count, places.size):
        places.data[index] = places.data[index - count] + stride


cdef cppclass Projection:
    void locate(Table* whole, Table* part) noexcept nogil:
        cdef uint32_t shared = 0, stride
        this.bases.clear()
        this.offsets.clear()
        this.bases.push(0)
        this.offsets.push(0)
        for axis in whole.axes:
            if axis.stride >= whole.costs.size:
                break
            stride = 0
            if shared < part.axes.size and part.axes[shared].level == axis.level:
                stride = part.axes[shared].stride
                shared += 1
            if axis.stride < BLOCK:
                spread(this.offsets, axis.size, stride)
            else:
                spread(this.bases, axis.size, stride)
        this.stop.ticks += 4 + (this.offsets.size + whole.costs.size) // ENTRIES_PER_TICK

    void add(Table* whole, Table* part, Entry most) noexcept nogil:
        cdef Entry* sums = whole.costs.data
        cdef const Entry* terms
        this.locate(whole, part)
        cdef const uint32_t* offsets = this.offsets.data
        cdef uint32_t count = this.offsets.size
        for base in this.bases:
            terms = part.costs.data + base
            for index in range(count):
                sums[index] = min(sums[index] + terms[offsets[index]], most)
            sums += count

    void minimise(Table* whole, Table* part) noexcept nogil:
        cdef const Entry* costs = whole.costs.data
        cdef Entry* least
        part.costs.clear()
        part.costs.grow_with(entry_count(part), INT32_MAX)
        this.locate(whole, part)
        cdef const uint32_t* offsets = this.offsets.data
        cdef uint32_t count = this.offsets.size
        for base in this.bases:
            least = part.costs.data + base
            for index in range(count):
                least[offsets[index]] = min(least[offsets[index]], costs[index])
            costs += count

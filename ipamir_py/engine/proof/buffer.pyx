from libc.errno cimport EBADF, errno

from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.containers cimport limit_reached
from ipamir_py.engine.base.system cimport process_id, write_all


cdef extern from * nogil:
    const int RELAXED "__ATOMIC_RELAXED"
    Label atomic_add "__atomic_add_fetch"(Label* place, Label amount, int order)


cdef enum:
    LONG_RUN = 14  # of zeros at a number's end, for which a byte that counts them is shorter


cdef cppclass ProofBuffer:
    Label new_label() noexcept nogil:
        cdef Label label = atomic_add(this.last_label, 1, RELAXED)
        if label >> 29:
            limit_reached("over the limit of 2^29 labelled steps in a proof log")
        return label

    void put_number(Cost number) noexcept nogil:
        cdef Cost packed = -number if number < 0 else number
        cdef uint32_t shift = 0
        if packed and not packed & ((1 << LONG_RUN) - 1):
            shift = lowest_bit(<uint64_t>packed) if <uint64_t>packed else 64 + lowest_bit(
                <uint64_t>(packed >> 64))
        packed = (packed >> shift) * 4 + 2 * (shift > 0) + (number < 0)
        while packed >> 63:
            this.bytes.push(<uint8_t>packed | 128)
            packed >>= 7
        put_natural(this, <uint64_t>packed)
        if shift:
            this.bytes.push(shift)

    void take(ProofBuffer* other) noexcept nogil:
        this.bytes.extend(other.bytes.data, other.bytes.size)
        other.bytes.clear()

    void flush() noexcept nogil:
        if this.error_number == 0 and this.process != process_id():
            this.error_number = EBADF
        if this.error_number == 0 and not write_all(this.file, <const char*>this.bytes.data,
                                                    this.bytes.size):
            this.error_number = errno
        this.bytes.clear()

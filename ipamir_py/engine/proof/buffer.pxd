from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost

ctypedef uint32_t Label  # of a variable, form, constraint or certificate in the log; 0 for none
ctypedef uint32_t Name  # a literal of the log: twice its variable's label, plus 1 if it is negated


# The bytes of a proof log, on their way to its file. A helper thread has one without a file, which
# it hands in when it shares what it knows. docs/proofs.md has the format.
cdef cppclass ProofBuffer:
    Vec[uint8_t] bytes
    Label* last_label  # atomic, and the same for all buffers of one log
    bint has_file
    int file
    uint64_t process  # that opened it
    int error_number  # of the first write that failed; nothing is written after it

    Label new_label() noexcept nogil
    void put_number(Cost number) noexcept nogil
    void take(ProofBuffer* other) noexcept nogil  # appends its bytes, and empties it
    void flush() noexcept nogil


cdef enum:
    FLUSH_BYTES = 1 << 18


cdef inline void put_natural(ProofBuffer* buffer, uint64_t number) noexcept nogil:
    """Seven bits to a byte, the lowest first."""
    buffer.bytes.reserve(<size_t>buffer.bytes.size + 10)
    while number >= 128:
        buffer.bytes.push_reserved(<uint8_t>number | 128)
        number >>= 7
    buffer.bytes.push_reserved(<uint8_t>number)


cdef inline void begin_record(ProofBuffer* buffer, char kind) noexcept nogil:
    """No other may begin before all its fields are written."""
    if buffer.bytes.size > FLUSH_BYTES and buffer.has_file:
        buffer.flush()
    buffer.bytes.push(kind)


cdef inline Label begin_labelled(ProofBuffer* buffer, char kind) noexcept nogil:
    cdef Label label = buffer.new_label()
    begin_record(buffer, kind)
    put_natural(buffer, label)
    return label

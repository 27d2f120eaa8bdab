from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.encodings.sink cimport ClauseSink
from ipamir_py.engine.proof.buffer cimport Label


cdef cppclass BitColumn:
    Vec[Lit] bits
    uint32_t used  # the first so many have gone into adders


# A weighted sum in binary. Its size is linear in the bits of the weights, whatever their values,
# but it propagates far less than a totalizer.
cdef cppclass Adder:
    Vec[BitColumn] columns  # a true bit of column i is worth 2^i
    Label certificate  # in a proof: the inputs weigh at least as much as the unused bits

    void add(Lit lit, Weight weight) noexcept nogil
    # Adds up each column to one bit. False if it had to yield (`stop` may be NULL).
    bint emit(ClauseSink* sink, Stop* stop) noexcept nogil
    # After `emit`, for 0 <= bound < the sum of all weights: makes a greater sum imply `exceeded`.
    # In a proof, that must be a threshold of the inputs.
    void detect(ClauseSink* sink, Cost bound, Lit exceeded) noexcept nogil

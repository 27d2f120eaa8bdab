from ipamir_py.engine.base.constraints cimport Row
from ipamir_py.engine.encodings.sink cimport ClauseSink


# Writes a row as clauses, for whatever cannot take it as it is.
cdef cppclass RowEncoder:
    ClauseSink* sink
    Row row

    # Picks the smallest encoding that suits. The row can be violated, but by no one term alone.
    void encode(Row row, ClauseSink* sink) noexcept nogil


cdef inline void encode_row(Row row, ClauseSink* sink) noexcept nogil:
    cdef RowEncoder encoder
    encoder.encode(row, sink)

# Lets tests call the encodings and read the clauses that they write.
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Cost, Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.encodings.at_most_one cimport extend_at_most_one
from ipamir_py.engine.encodings.pb_encoder cimport PbEncoder
from ipamir_py.engine.encodings.resolution cimport resolve
from ipamir_py.engine.encodings.totalizer cimport Totalizer
from ipamir_py.engine.problem.problem cimport Problem


cdef cppclass Encodings:
    Problem sink
    Totalizer totalizer
    PbEncoder sum
    Stop stop


cdef inline Encodings* opened(void* handle) noexcept nogil:
    return <Encodings*>handle


cdef inline Cost joined(int64_t high, uint64_t low) noexcept nogil:
    return <Cost>high * (<Cost>1 << 64) + <Cost>low


cdef public void* shim_encodings_new(uint32_t variables, uint64_t unary_limit) noexcept nogil:
    cdef Encodings* encodings = create[Encodings]()
    for _ in range(variables):
        encodings.sink.new_variable()
    encodings.totalizer.start(&encodings.sink)
    encodings.sum.start(&encodings.sink)
    encodings.sum.unary_limit = unary_limit
    return encodings


cdef public void shim_encodings_free(void* handle) noexcept nogil:
    cdef Encodings* encodings = opened(handle)
    del encodings


cdef public uint32_t shim_encodings_written(void* handle, Lit** clauses) noexcept nogil:
    if opened(handle).sink.clauses.count:
        clauses[0] = opened(handle).sink.clauses.at(0).lits - 1
    return opened(handle).sink.clauses.words


cdef public uint32_t shim_encodings_build(void* handle, Lit* lits, uint32_t size) noexcept nogil:
    return opened(handle).totalizer.build(lits, size)


cdef public uint32_t shim_encodings_merge(
    void* handle, uint32_t left, uint32_t right
) noexcept nogil:
    return opened(handle).totalizer.merge(left, right)


cdef public Lit shim_encodings_at_least(void* handle, uint32_t tree, uint32_t count) noexcept nogil:
    return opened(handle).totalizer.at_least(tree, count)


cdef public void shim_encodings_add(void* handle, Lit lit, uint64_t weight) noexcept nogil:
    opened(handle).sum.add(lit, weight)


cdef public Lit shim_encodings_exceeds(void* handle, int64_t high, uint64_t low) noexcept nogil:
    return opened(handle).sum.exceeds(joined(high, low))


cdef public int shim_encodings_next_sum(void* handle, uint64_t* halves) noexcept nogil:
    cdef Cost reachable = opened(handle).sum.next_sum(joined(halves[0], halves[1]))
    halves[0] = <uint64_t>(reachable >> 64)
    halves[1] = <uint64_t>reachable
    return reachable != INFINITE_COST


cdef public int shim_encodings_is_binary(void* handle) noexcept nogil:
    return opened(handle).sum.is_binary


cdef public void shim_encodings_always_yield(void* handle) noexcept nogil:
    opened(handle).sum.stop = &opened(handle).stop  # whose slice ends at tick 0


cdef public Lit shim_encodings_at_most_one(void* handle, Lit earlier, Lit lit) noexcept nogil:
    return extend_at_most_one(&opened(handle).sink, earlier, lit)


cdef public Lit shim_encodings_resolve(void* handle, Lit* earlier, Lit lit) noexcept nogil:
    return resolve(&opened(handle).sink, earlier, lit)

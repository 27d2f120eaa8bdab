# The functions of ipamir_wcsp.h, as csrc/wcsp.cpp calls them.
from libc.stdint cimport int32_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.wcsp.direct cimport DirectEncoding
from ipamir_py.engine.wcsp.network cimport Network
from ipamir_py.engine.wcsp.vac cimport VirtualArcConsistency


cdef cppclass Preprocessor:
    Network network
    VirtualArcConsistency consistency
    bint consistency_started
    DirectEncoding encoding


cdef inline DirectEncoding* encoding_of(void* handle) noexcept nogil:
    return &(<Preprocessor*>handle).encoding


cdef public void* wcsp_create() noexcept nogil:
    return create[Preprocessor]()


cdef public bint wcsp_start(void* handle, const uint32_t* sizes, size_t count,
                            uint64_t top) noexcept nogil:
    return (<Preprocessor*>handle).network.start(sizes, count, top)


cdef public void wcsp_release(void* handle) noexcept nogil:
    cdef Preprocessor* preprocessor = <Preprocessor*>handle
    del preprocessor


cdef public bint wcsp_add_function(void* handle, const uint32_t* scope, size_t arity,
                                   uint64_t default_cost, const uint32_t* tuples,
                                   const uint64_t* costs, size_t count) noexcept nogil:
    cdef Preprocessor* preprocessor = <Preprocessor*>handle
    preprocessor.consistency_started = False
    return preprocessor.network.add_function(scope, arity, default_cost, tuples, costs, count)


cdef public bint wcsp_raise_bound(void* handle, uint64_t steps) noexcept nogil:
    cdef Preprocessor* preprocessor = <Preprocessor*>handle
    if not preprocessor.consistency_started:
        preprocessor.consistency.start(&preprocessor.network)
        preprocessor.consistency_started = True
    return preprocessor.consistency.run(steps)


cdef public uint64_t wcsp_lower_bound(void* handle) noexcept nogil:
    return (<Preprocessor*>handle).network.constant


cdef public void wcsp_encode(void* handle) noexcept nogil:
    encoding_of(handle).encode(&(<Preprocessor*>handle).network)


cdef public const int32_t* wcsp_hard(void* handle, size_t* length) noexcept nogil:
    length[0] = encoding_of(handle).hard.size
    return encoding_of(handle).hard.data


cdef public const int32_t* wcsp_soft(void* handle, size_t* length) noexcept nogil:
    length[0] = encoding_of(handle).soft.size
    return encoding_of(handle).soft.data


cdef public const uint64_t* wcsp_weights(void* handle, size_t* length) noexcept nogil:
    length[0] = encoding_of(handle).weights.size
    return encoding_of(handle).weights.data


cdef public const int32_t* wcsp_literals(void* handle, size_t* length) noexcept nogil:
    length[0] = encoding_of(handle).literals.size
    return encoding_of(handle).literals.data


cdef public int32_t wcsp_max_variable(void* handle) noexcept nogil:
    return encoding_of(handle).max_variable

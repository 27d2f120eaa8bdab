from ipamir_py.engine.base.stop cimport spend
from ipamir_py.engine.base.system cimport process_id

cdef extern from * nogil:
    const int ACQUIRE "__ATOMIC_ACQUIRE"
    const int RELEASE "__ATOMIC_RELEASE"
    uint64_t exchange "__atomic_exchange_n"(uint64_t* place, uint64_t value, int order)

cdef enum:
    TICKS_PER_TRY = 10


cdef cppclass Analysis:
    void __dealloc__() noexcept nogil:
        pass

    void be_virtual() noexcept nogil:
        pass


cdef cppclass AnalysisSlot:
    void __dealloc__() noexcept nogil:
        this.clear()

    bint lock(Stop* stop) noexcept nogil:
        cdef uint64_t process = process_id()
        cdef uint64_t former = exchange(&this.holder, process, ACQUIRE)
        while former == process:
            if not spend(stop, TICKS_PER_TRY):
                return False
            former = exchange(&this.holder, process, ACQUIRE)
        if former:  # a fork lost that thread halfway, so its work cannot even be freed
            this.analysis = NULL
        return True

    void unlock() noexcept nogil:
        exchange(&this.holder, 0, RELEASE)

    void clear() noexcept nogil:
        if this.holder == 0 or this.holder == process_id():
            del this.analysis
        this.analysis = NULL
        this.holder = 0

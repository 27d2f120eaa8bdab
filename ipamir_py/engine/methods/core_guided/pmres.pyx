from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.encodings.resolution cimport resolve
from ipamir_py.engine.proof.consequences cimport log_core


cdef cppclass Pmres(CoreGuided):
    void take_core() noexcept nogil:
        CoreGuided.take_core()
        log_core(&this.objective.wrapper.logger, this.failed.data, this.failed.size)
        this.forbid_failed()

    Lit transform(Lit member) noexcept nogil:
        return resolve(this.objective.wrapper.oracle, &this.chain, member)

    void forbid_failed() noexcept nogil:
        for index in range(this.failed.size):
            this.failed[index] = negate(this.failed[index])
        this.objective.wrapper.oracle.add_clause(this.failed.data, this.failed.size)

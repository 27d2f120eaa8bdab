from ipamir_py.engine.base.literals cimport negate
from ipamir_py.engine.encodings.resolution cimport resolve


cdef cppclass Pmres(CoreGuided):
    void take_core() noexcept nogil:
        CoreGuided.take_core()
        this.forbid_blamed()

    Lit transform(Lit member) noexcept nogil:
        return resolve(this.ledger.workspace.oracle, &this.chain, member)

    void forbid_blamed() noexcept nogil:
        for index in range(this.blamed.size):
            this.blamed[index] = negate(this.blamed[index])
        this.ledger.workspace.oracle.add_clause(this.blamed.data, this.blamed.size)

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE


cdef cppclass ClauseSink:
    Var new_variable() noexcept nogil:
        check(False, "a sink makes variables")
        return NONE

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        check(False, "a sink takes clauses")

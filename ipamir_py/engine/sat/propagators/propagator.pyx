from ipamir_py.engine.base.literals cimport NONE


cdef cppclass Propagator:
    bint propagate() noexcept nogil:
        return True

    Lit branch() noexcept nogil:
        return NONE

    Lit choose_phase(Lit decision) noexcept nogil:
        return decision

    bint wants_restart() noexcept nogil:
        return False

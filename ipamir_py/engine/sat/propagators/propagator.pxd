from ipamir_py.engine.base.literals cimport Lit


# Reasoning that the built-in oracle consults after its own, and that then steers its search.
cdef cppclass Propagator:
    bint is_busy  # it had to yield, and has more to say before the next decision

    # It may assign literals; False is a conflict, as in the trail.
    bint propagate() noexcept nogil
    Lit branch() noexcept nogil  # a free literal to decide, or NONE to go by activity
    Lit choose_phase(Lit decision) noexcept nogil  # for a decision by activity
    bint wants_restart() noexcept nogil  # and if so, it counts as done

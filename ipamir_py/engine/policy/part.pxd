from libc.stdint cimport uint64_t

from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.methods.neighbourhoods.subproblem cimport Subproblem
from ipamir_py.engine.policy.cached_bounds cimport CachedBounds
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.proof.buffer cimport Label


# Some components of the formula, as a problem of their own that can be edited and asked again.
cdef cppclass Part(Subproblem):
    Problem* whole
    CachedBounds cached
    Label certificate  # of its lower bound when `bound_constraint` was last called, and the result
    Label constraint
    bint is_posed  # its query is about its problem as that is now
    bint is_begun  # the search, on that query
    uint64_t spent  # ticks, likewise
    uint64_t turn_end  # what it will have spent when its turn is over

    void start(Context* context, Problem* whole) noexcept nogil
    void withdraw() noexcept nogil  # before any edit; it also drops the assumptions
    void pose() noexcept nogil  # after those, and the new assumptions
    void search_for(uint64_t ticks) noexcept nogil  # it goes on where it was
    Label bound_constraint() noexcept nogil  # in a proof, its lower bound as one constraint; or 0
    void drop_search() noexcept nogil  # the bounds, solutions and lemmas stay

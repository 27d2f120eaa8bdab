from libc.stdint cimport uint8_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var
from ipamir_py.engine.methods.neighbourhoods.annealing cimport Annealing
from ipamir_py.engine.problem.query cimport Query


# The solution whose neighbourhoods are searched. It may be worse than the query's best.
cdef cppclass CurrentSolution:
    Query* query
    uint64_t* random_state
    Vec[Lit] lits  # a true one for each variable
    Cost cost
    Cost best_cost  # the query's, when it last looked
    Vec[Lit] paid  # its dearer values, and perhaps some that it no longer has
    Vec[uint8_t] is_listed  # by literal, in `paid`
    Annealing annealing

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil  # for each query
    # Becomes the best solution, if that is new or a round of annealing begins. True if it did.
    bint catch_up() noexcept nogil
    # A variable that it pays for, rather a dear one. NONE if there is none.
    Var draw_centre() noexcept nogil
    # To another solution, which is offered if it is the best. Returns a reward: 1 for a usual gain.
    double move(Vec[Lit]& changes, Cost gain) noexcept nogil

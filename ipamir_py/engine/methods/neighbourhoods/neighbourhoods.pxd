from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.methods.neighbourhoods.bandit cimport Bandit
from ipamir_py.engine.methods.neighbourhoods.ranking cimport Ranking
from ipamir_py.engine.methods.neighbourhoods.subproblem cimport Subproblem
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl

ctypedef const char* Name
ctypedef Search* (*SearchFactory)(const char* name) noexcept nogil


cdef struct Size:  # of one kind of neighbourhood
    double odds  # of the values that it leaves free against those that it fixes
    uint32_t tries


# Large-neighbourhood search (Shaw, 1998). It fixes the values of a solution that lie far from
# something that the solution pays for, and solves what is left with an exact method. Each kind
# of neighbourhood grows or shrinks so that about half of its subproblems are solved in time.
# It needs a solution to start from.
cdef cppclass NeighbourhoodSearch(Search):
    Vec[Name] subsolvers  # to set before `start`, like the next
    SearchFactory create_subsolver
    Bandit subsolver
    Bandit kind
    Vec[Size] sizes  # by kind
    uint64_t random_state

    Cdcl* propagator  # borrowed
    Vec[float] pull  # by literal: roughly how much it propagates
    uint32_t clause_cursor
    uint32_t row_cursor
    Ranking ranking

    Vec[Lit] solution  # a true literal for each variable; it drifts among those of equal cost
    Cost cost
    Subproblem* subproblem  # NULL between two
    uint64_t spent  # ticks on it
    uint64_t budget
    double reward

    void __dealloc__() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

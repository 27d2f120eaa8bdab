from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.methods.bandit cimport Bandit
from ipamir_py.engine.methods.neighbourhoods.current cimport CurrentSolution
from ipamir_py.engine.methods.neighbourhoods.decisions cimport Decisions
from ipamir_py.engine.methods.neighbourhoods.feasibility cimport FeasibilitySearch
from ipamir_py.engine.methods.neighbourhoods.neighbourhood cimport Neighbourhood
from ipamir_py.engine.methods.neighbourhoods.subproblem cimport Extractor, Subproblem
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query

ctypedef const char* Name
ctypedef Search* (*SearchFactory)(const char* name) noexcept nogil


cdef struct Size:  # a factor of the number of decisions to release
    double factor
    uint32_t tries


# Large-neighbourhood search (Shaw, 1998). It frees the values of a solution that lie near something
# that the solution pays for, and solves that part with an exact method. Each kind of neighbourhood
# grows or shrinks so that just over half of its subproblems are solved in time.
cdef cppclass NeighbourhoodSearch(Search):
    Vec[Name] subsolvers  # to set before `start`, like the next
    SearchFactory create_subsolver
    uint64_t random_state
    FeasibilitySearch* feasibility  # until there is a solution to start from

    Bandit fixing
    Bandit nearness
    Bandit effort
    Bandit subsolver
    Vec[Size] kind_sizes  # by fixing and nearness
    Vec[Size] effort_sizes  # by subsolver and effort
    int64_t fixing_ticks  # left before it chooses again

    CurrentSolution current
    Decisions decisions  # that hold it
    Neighbourhood neighbourhood
    uint64_t spent  # ticks on that
    Extractor extractor

    Subproblem* subproblem  # NULL between two
    Cost fixed_cost  # outside it
    uint64_t budget  # for `spent`

    void __dealloc__() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

from ipamir_py.engine.cores.relaxation cimport Relaxation
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.search.search cimport Search


# Linear search from below (Martins, Joshi, Manquinho and Lynce, 2014, Algorithm 1): the bound on
# the whole objective rises until the formula is satisfiable.
cdef cppclass LinearUnsatSat(Search):
    Relaxation relaxation

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

from ipamir_py.engine.cores.relaxation cimport Relaxation
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.search.search cimport Search


# MSU3 (Martins, Joshi, Manquinho and Lynce, 2014, Algorithm 3): linear search from below, in which
# a soft literal joins the sum only once it has been in a core.
cdef cppclass Msu3(Search):
    Relaxation relaxation

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

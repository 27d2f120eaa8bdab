from ipamir_py.engine.cores.relaxation cimport Relaxation
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.search.search cimport Search


# Linear search from above: each call asks for a better solution than the best, until none is left.
# The bound is assumed, so it holds for one query only.
cdef cppclass LinearSatUnsat(Search):
    Relaxation relaxation

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

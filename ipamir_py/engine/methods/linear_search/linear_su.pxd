from ipamir_py.engine.methods.linear_search.relaxed_formula cimport RelaxedFormula
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query


# Linear search from above: each call asks for a better solution than the best, until none is left.
# The bound is assumed, so it holds for one query only.
cdef cppclass LinearSatUnsat(Search):
    RelaxedFormula relaxation

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

from ipamir_py.engine.methods.linear_search.relaxed_formula cimport RelaxedFormula
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query


# MSU3 (Martins, Joshi, Manquinho and Lynce, 2014, Algorithm 3): linear search from below, in which
# a soft literal joins the sum only once it has been in a core.
cdef cppclass Msu3(Search):
    RelaxedFormula relaxation

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

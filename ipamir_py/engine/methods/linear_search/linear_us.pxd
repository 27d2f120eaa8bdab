from ipamir_py.engine.methods.linear_search.relaxed_formula cimport RelaxedFormula
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query


# Linear search from below (Martins, Joshi, Manquinho and Lynce, 2014, Algorithm 1): the bound on
# the whole objective rises until the formula is satisfiable.
cdef cppclass LinearUnsatSat(Search):
    RelaxedFormula relaxation

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

from ipamir_py.engine.methods.linear_search.cardinality cimport ITERATIVE
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport UNSATISFIABLE


cdef cppclass LinearSatUnsat(Search):
    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.relaxation.start(query, ITERATIVE, True)

    void begin() noexcept nogil:
        this.relaxation.begin()

    void run() noexcept nogil:
        cdef RelaxedFormula* relaxation = &this.relaxation
        while keep_going(this.query) and relaxation.find_solution():
            if relaxation.solve(this.query.upper_bound - 1) == UNSATISFIABLE:
                relaxation.raise_bound(this.query.upper_bound)

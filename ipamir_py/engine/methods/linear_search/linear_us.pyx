from ipamir_py.engine.methods.linear_search.cardinality cimport Scheme
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport UNSATISFIABLE


cdef cppclass LinearUnsatSat(Search):
    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.relaxation.start(query, <Scheme>query.context.options.cardinality, True)

    void begin() noexcept nogil:
        this.relaxation.begin()

    void run() noexcept nogil:
        cdef RelaxedFormula* relaxation = &this.relaxation
        while keep_going(this.query) and relaxation.find_solution():
            if relaxation.solve(relaxation.next_bound()) == UNSATISFIABLE:
                relaxation.raise_bound(relaxation.next_sum)

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.methods.linear_search.cardinality cimport Scheme
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport UNSATISFIABLE


cdef cppclass Msu3(Search):
    void start(Query* query) noexcept nogil:
        Search.start(query)
        this.relaxation.start(query, <Scheme>query.context.options.cardinality, False)

    void begin() noexcept nogil:
        this.relaxation.begin()

    void run() noexcept nogil:
        cdef RelaxedFormula* relaxation = &this.relaxation
        cdef Cost lower_bound
        while keep_going(this.query) and relaxation.find_solution():
            if relaxation.solve(relaxation.next_bound()) != UNSATISFIABLE:
                continue
            # Either the relaxed literals exceed the bound, or one of the core's is true as well.
            lower_bound = relaxation.next_sum
            for lit in relaxation.core:
                lower_bound = min(lower_bound, relaxation.lower_bound
                                  + <Cost>this.query.problem.weights[lit])
                relaxation.relax(lit)
            relaxation.raise_bound(lower_bound)

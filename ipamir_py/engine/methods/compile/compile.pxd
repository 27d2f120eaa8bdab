from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.compile.circuit cimport Circuit
from ipamir_py.engine.methods.compile.compiler cimport Compiler
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.problem cimport Problem

cdef enum Task:
    SURVEY  # what has changed since the last query
    FIND_ANY_SOLUTION
    BUILD_CIRCUIT
    EVALUATE
    COMPLETE_SOLUTION


cdef inline double usual_prior() noexcept nogil:
    """Until it shows whether the formula falls apart."""
    return 0.4


# Compiles the hard clauses into a circuit once, and answers each query by one pass over it.
#
# The circuit follows only the weighted literals: the soft ones, and the negations of assumptions.
# With new clauses or new weighted literals it is outdated, but still gives a lower bound, and is
# compiled again only when no solution meets that bound.
cdef cppclass Compile(Search):
    Task task
    Circuit circuit
    bint is_impatient  # it gives up on a formula that does not soon fall apart
    Compiler* compiler  # while the circuit is unfinished
    Problem* encoded  # meanwhile, if the problem has rows: a copy with those as clauses
    uint32_t variables  # the problem's, when compilation began
    bint has_circuit
    bint is_outdated
    uint64_t constraints  # when compilation began

    Vec[uint8_t] is_weighted  # by literal
    Vec[Lit] weighted

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil
    double prior() noexcept nogil
    bint is_prepared() noexcept nogil

from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.circuit.circuit cimport Circuit
from ipamir_py.engine.circuit.compiler cimport Compiler
from ipamir_py.engine.cores.completion cimport Completion
from ipamir_py.engine.search.search cimport Search


cdef enum Task:
    SURVEY  # what has changed since the last query
    FIND_ANY_SOLUTION
    BUILD_CIRCUIT
    EVALUATE
    COMPLETE_SOLUTION


# Compiles the hard clauses into a circuit once, and answers each query by one pass over it.
#
# The circuit follows only the priced literals: the soft ones, and the negations of assumptions.
# With new clauses or new priced literals it is outdated, but still gives a lower bound, and is
# compiled again only when no solution meets that bound.
cdef cppclass Compile(Search):
    Task task
    Circuit circuit
    Compiler* compiler  # while the circuit is unfinished
    bint has_circuit
    bint is_outdated
    uint32_t clause_count  # when compilation began

    Vec[uint8_t] is_priced  # by literal
    Vec[Lit] priced

    Completion completion  # of a branch of the circuit

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

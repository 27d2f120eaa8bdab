from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.circuit.circuit cimport Circuit
from ipamir_py.engine.circuit.compiler cimport Compiler
from ipamir_py.engine.cores.workspace cimport Workspace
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
    bint is_too_large  # for good
    uint32_t clause_count  # when compilation began

    Vec[uint8_t] is_priced  # by literal
    Vec[Lit] priced

    Workspace workspace  # completes a branch of the circuit to a solution
    bint is_loaded  # for this query
    Vec[Lit] pinned  # inner: what the branch asks for, assumed in the oracle
    Search* fallback  # takes over if the circuit is too large and no other method is running

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

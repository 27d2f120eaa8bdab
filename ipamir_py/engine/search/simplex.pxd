from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.cores.completion cimport Completion
from ipamir_py.engine.linear.outline cimport Outline
from ipamir_py.engine.linear.program cimport Program
from ipamir_py.engine.linear.tree cimport Tree
from ipamir_py.engine.search.search cimport Search


cdef enum SimplexTask:
    WRITE_PROGRAM
    SEARCH_TREE
    COMPLETE_CANDIDATE
    EXPLAIN_INFEASIBILITY


cdef cppclass Linearisation:  # all that is freed when the search gives up
    Outline outline
    Program program
    Tree tree
    Completion completion  # of a candidate, whose unpaid soft literals it pins


# Reads the totalizers among the hard clauses as linear rows, and solves the 0-1 program that is
# left by branch and bound on its linear relaxation. The program is a relaxation: the oracle
# completes each of its solutions, or else gives a clause that it lacks.
cdef cppclass Simplex(Search):
    SimplexTask task
    Linearisation* state
    uint32_t refusals  # candidates of this query that the oracle could not complete

    # It sits out twice as many queries each time that it gives up.
    uint64_t rest
    uint64_t resting_until  # a query's number
    uint32_t rested_clauses  # the size of the problem's clauses then; doubling it ends the rest

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

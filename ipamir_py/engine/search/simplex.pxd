from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.workspace cimport Workspace
from ipamir_py.engine.linear.outline cimport Outline
from ipamir_py.engine.linear.program cimport Program
from ipamir_py.engine.linear.tree cimport Tree
from ipamir_py.engine.search.search cimport Search


cdef enum SimplexTask:
    WRITE_PROGRAM
    SEARCH_TREE
    COMPLETE_CANDIDATE
    EXPLAIN_INFEASIBILITY


# Reads the totalizers among the hard clauses as linear rows, and solves the 0-1 program that is
# left by branch and bound on its linear relaxation. The program is a relaxation: the oracle
# completes each of its solutions, or else gives a clause that it lacks.
cdef cppclass Simplex(Search):
    SimplexTask task
    Outline outline
    Program program
    Tree tree
    uint32_t refusals  # candidates of this query that the oracle could not complete

    # Beside other methods, it sits out twice as many queries each time that it gives up.
    uint64_t rest
    uint64_t resting_until  # a query's number
    uint32_t rested_clauses  # the size of the problem's clauses then; doubling it ends the rest

    Workspace workspace
    bint is_loaded  # for this query
    Vec[Lit] pinned  # inner: the soft literals that the candidate does not pay, negated and assumed
    Search* fallback  # takes over where this method gives up and no other is running
    bint is_fallback_begun  # for this query

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

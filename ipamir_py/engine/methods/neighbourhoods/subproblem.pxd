from libc.stdint cimport int8_t, uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex


# Some free variables and what is left of their constraints, as a problem of its own.
cdef cppclass Subproblem:
    Problem problem
    Query query
    Search* search  # which it owns
    Vec[Var] origins  # by variable: the one that it stands for

    void __dealloc__() noexcept nogil


# Copies the free variables that open constraints connect to some seeds. So any solution of the copy
# can replace their values in a solution of the whole. Its work follows the size of the copy.
cdef cppclass Extractor:
    OccurrenceIndex* index
    const int8_t* values  # by literal
    Subproblem* target
    Vec[Var] numbers  # by variable: in the target, or NONE
    Vec[uint8_t] is_read  # by constraint: the clauses, then the rows
    Vec[uint32_t] read
    Vec[Lit] lits

    # False if it was stopped.
    bint extract(Vec[Var]& seeds, Subproblem* target, Stop* stop) noexcept nogil

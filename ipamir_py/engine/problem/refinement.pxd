# In a refinement loop the caller tests each solution, and adds a long clause that rules it out.
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.problem.problem cimport Problem

cdef enum:
    SHORTEST_REFINEMENT = 8


cdef inline uint32_t refinement_length(Problem* problem, uint32_t place) noexcept nogil:
    """The mean length of the clauses from this place on, or 0 if they are no refinement: if they
    are short, or only forbid paying, as enumeration's do."""
    cdef uint32_t count = 0
    cdef uint32_t length
    cdef bint asks_payment = False
    cdef Lit lit
    for clause in problem.clauses.since(place):
        count += 1
        for lit in clause:
            asks_payment |= problem.weights[lit] > 0
    length = (problem.clauses.words - place) // count - 1 if asks_payment else 0
    return length if length >= SHORTEST_REFINEMENT else 0

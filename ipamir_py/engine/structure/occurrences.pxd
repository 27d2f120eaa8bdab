from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.literals cimport Lit, Weight
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.analysis cimport Analysis
from ipamir_py.engine.problem.problem cimport Problem


cdef struct Span:
    uint32_t first  # in `entries`
    uint32_t size
    uint32_t capacity


cdef struct RowOccurrence:
    uint32_t row
    bint is_relaxing  # the literal is the negation of the row's relaxation literal
    Weight weight  # or else of this term


# The clauses and rows of each literal. Clauses are numbered in the problem's order, and each is
# listed once under each of its literals. Get it from `index_of`.
cdef cppclass OccurrenceIndex(Analysis):
    Problem* problem
    Vec[uint32_t] places  # by clause
    Vec[Span] lists  # by literal; a new list fits exactly, and a full one moves to twice the room
    Vec[uint32_t] entries
    Vec[Vec[RowOccurrence]] rows_with  # by literal, if there are rows: those that it may break

    uint32_t counted  # these two are places
    uint32_t listed
    uint32_t listed_rows

    bint update(Stop* stop) noexcept nogil  # False if it had to yield


cdef inline OccurrenceIndex* index_of(Problem* problem, Stop* stop) noexcept nogil:
    """Up to date until the query ends. NULL if it had to yield; call it again."""
    cdef OccurrenceIndex* index
    if not problem.occurrences.lock(stop):
        return NULL
    if problem.occurrences.analysis == NULL:
        index = create[OccurrenceIndex]()
        index.problem = problem
        problem.occurrences.analysis = index
    index = <OccurrenceIndex*>problem.occurrences.analysis
    if not index.update(stop):
        index = NULL
    problem.occurrences.unlock()
    return index


cdef inline uint32_t clause_count(OccurrenceIndex* index, Lit lit) noexcept nogil:
    return index.lists[lit].size


cdef inline uint32_t* clauses_with(OccurrenceIndex* index, Lit lit) noexcept nogil:
    return index.entries.data + index.lists[lit].first


cdef inline ClauseView numbered_clause(OccurrenceIndex* index, uint32_t number) noexcept nogil:
    return index.problem.clauses.at(index.places[number])

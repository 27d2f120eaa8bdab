from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList, RowList
from ipamir_py.engine.base.containers cimport Vec, create
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.presolve.parities cimport ParityFinder
from ipamir_py.engine.problem.analysis cimport Analysis
from ipamir_py.engine.problem.problem cimport Problem, constraint_words
from ipamir_py.engine.structure.conflict_graph cimport CliqueFinder, ConflictGraph
from ipamir_py.engine.structure.totalizers cimport CardinalityConstraint, TotalizerFinder


# The rows that plain clauses stand for: totalizers, XORs, and at-most-ones stated pair by pair. A
# caller of the standard interface has no other way to state them. Get it from `structure_of`.
cdef cppclass Structure(Analysis):
    Problem* problem
    Stop* stop  # of whoever surveys
    uint32_t end  # the clauses from this place on came later, and are all plain
    uint64_t surveyed_words

    Vec[CardinalityConstraint] counts
    Vec[uint8_t] in_totalizer  # by place: the clause is part of one of the counts
    RowList at_most_ones
    ClauseList xors  # in each, an odd number of the literals are true
    Vec[uint8_t] in_xor  # by place, if there are any
    Vec[uint32_t] plain  # the places of the clauses that are none of those
    ConflictGraph* conflicts  # between the problem's literals
    # Few variables were neither soft nor in a row. A relaxation sees little of those others.
    bint is_mostly_linear

    # While a survey is under way.
    bint is_surveying
    TotalizerFinder* finder
    ParityFinder* parity_finder
    CliqueFinder cliques
    Vec[uint8_t] is_covered  # by edge: an at-most-one has both its ends
    Lit next_seed
    int64_t budget  # ticks

    void start(Problem* problem, Stop* stop) noexcept nogil
    void __dealloc__() noexcept nogil
    bint update() noexcept nogil  # False if it had to yield; call it again


cdef inline bint is_current(Structure* structure) noexcept nogil:
    """Until the problem has grown by a fixed share, so that all surveys take linear time."""
    return (structure.conflicts != NULL and not structure.is_surveying
            and constraint_words(structure.problem) <= structure.surveyed_words * 9 // 8)


cdef inline Structure* structure_of(Problem* problem, Stop* stop) noexcept nogil:
    """It stays the same until the query ends. NULL if it had to yield; call it again."""
    cdef Structure* structure
    if not problem.structure.lock(stop):
        return NULL
    if problem.structure.analysis == NULL:
        problem.structure.analysis = create[Structure]()
    structure = <Structure*>problem.structure.analysis
    # A survey that paused in an earlier query may be out of date as it ends.
    while structure != NULL and not is_current(structure):
        structure.start(problem, stop)
        if not structure.update():
            structure = NULL
    problem.structure.unlock()
    return structure

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport RowList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.structure.conflict_graph cimport ConflictGraph
from ipamir_py.engine.structure.totalizers cimport CardinalityConstraint, TotalizerFinder


# The rows that plain clauses stand for: totalizers, and at-most-ones stated pair by pair. A caller
# of the standard interface has no other way to state them.
cdef cppclass Structure:
    Problem* problem
    Stop* stop
    uint32_t end  # the clauses from this place on came later, and are all plain
    uint64_t surveyed_words

    Vec[CardinalityConstraint] counts
    Vec[uint8_t] in_totalizer  # by place: the clause is part of one of the counts
    RowList at_most_ones
    Vec[uint32_t] plain  # the places of the clauses that are neither
    ConflictGraph* conflicts  # between the problem's literals

    # While a survey is under way.
    bint is_surveying
    TotalizerFinder* finder
    Vec[uint8_t] is_covered  # by edge: an at-most-one has both its ends
    Lit next_seed
    int64_t budget  # ticks

    void start(Problem* problem, Stop* stop) noexcept nogil
    void __dealloc__() noexcept nogil
    # Looks again once the problem has grown by a fixed share, so that all surveys together take
    # linear time. False if it had to yield; call it again.
    bint update() noexcept nogil
    # Few of its variables are neither soft nor in a row. A relaxation sees little of the others.
    bint is_mostly_linear() noexcept nogil

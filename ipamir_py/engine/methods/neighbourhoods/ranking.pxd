from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex

cdef enum Nearness:
    BY_NUMBER  # encoders number related variables together
    BY_CONSTRAINT
    BY_SUPPORT  # only through constraints that would break if the nearer variables flipped
    NEARNESSES


# Orders the variables by their distance from one of them. Those out of reach follow at random.
cdef cppclass Ranking:
    OccurrenceIndex* index
    Stop* stop
    uint64_t* random_state
    Vec[Var] variables  # nearest first

    Vec[uint8_t] is_ranked  # by variable
    Vec[uint8_t] is_crossed  # by constraint: the clauses, then the rows
    Vec[uint32_t] frontier  # constraints

    # The solution has a true literal for each variable. False if it was stopped.
    bint rank(Nearness nearness, Var centre, Vec[Lit]& solution) noexcept nogil

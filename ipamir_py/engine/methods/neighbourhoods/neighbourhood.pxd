from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.neighbourhoods.decisions cimport Decisions
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex


cdef enum Nearness:
    BY_NUMBER  # encoders number related variables together
    BY_CONSTRAINT
    BY_SUPPORT  # only through constraints that would break if the nearer variables flipped
    AT_RANDOM
    # What the LP's point disputes, as in RINS (Danna, Rothberg and Le Pape, 2005), then the lowest
    # reduced costs. It is the last, as there may be no such point.
    BY_RELAXATION
    NEARNESSES


# Releases the decisions that lie near some variables. Its work follows what it reaches.
cdef cppclass Neighbourhood:
    Decisions* decisions
    OccurrenceIndex* index
    Stop* stop
    uint64_t* random_state
    Vec[Var] centres
    Vec[Var] released
    uint32_t wanted  # of those

    Vec[Var] reached
    Vec[uint8_t] is_reached
    Vec[uint32_t] crossed  # constraints: the clauses, then the rows
    Vec[uint8_t] is_crossed
    Vec[uint32_t] frontier  # those that have not been followed yet
    Vec[uint32_t] scratch
    Vec[Ranked] by_reduced_cost
    uint32_t point_version  # of those

    void begin(uint32_t wanted) noexcept nogil
    # Until it has the wanted number, or nothing more is near. False if it was stopped.
    bint grow(Nearness nearness, Var centre) noexcept nogil

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.sat.cdcl.arena cimport Reason
from ipamir_py.engine.sat.cdcl.collector cimport Collector
from ipamir_py.engine.sat.cdcl.trail cimport Trail


cdef enum ReductionStage:
    RESTING
    JUDGING_CLAUSES
    COLLECTING
    PRUNING_SHORT_CLAUSES


# Drops the learnt clauses least likely to help, and those that a fact satisfies.
cdef cppclass Reduction:
    Trail* trail
    Collector collector
    uint64_t rounds
    uint64_t last_conflicts
    uint32_t last_arena_size
    uint32_t last_fact_count

    # Of the round that is under way.
    ReductionStage stage
    bint has_new_facts
    Reason next_judged
    uint32_t next_pruned  # a literal
    Vec[Ranked] candidates

    void start(Trail* trail) noexcept nogil
    bint is_due(uint64_t conflicts) noexcept nogil
    bint is_urgent() noexcept nogil  # the clauses have grown out of all proportion
    # At the assumption level; clauses get new names. If it is stopped, it stays due.
    void run(uint64_t conflicts) noexcept nogil

    bint judge_clauses() noexcept nogil
    bint prune_short_clauses() noexcept nogil

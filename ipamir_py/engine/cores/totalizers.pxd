from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.shared_trees cimport SharedTrees
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.encodings.totalizer cimport Totalizer, Tree


# OLL's outputs: a totalizer over each core, grown one bound at a time. Only the lowest output
# that is in no core is needed, since assuming it false rules out the higher ones.
cdef cppclass CoreTotalizers:
    Reformulation* objective
    Totalizer totalizer
    SharedTrees shared
    Vec[Tree] trees  # by step, or NONE
    Vec[uint32_t] topped_by  # by literal: the step of which it is the highest output, or NONE
    Vec[uint32_t] unfinished  # steps that lack that output

    void start(Reformulation* objective) noexcept nogil
    uint32_t take_core(Core* core) noexcept nogil  # returns its step
    void take_at_most_ones() noexcept nogil
    # Puts a sum in the place of soft literals that need not be a core (Berg, Bacchus and Poole's
    # abstract cores).
    Lit add_abstraction(Core* group) noexcept nogil  # returns its first output
    # After a model: adds the outputs that are due. False if the model pays none of them.
    bint extend() noexcept nogil
    # Adds the output that the step was the last to lack. NONE if it lacks none, or on a stop.
    Lit extend_now(uint32_t step) noexcept nogil
    Lit add_next_output(uint32_t step) noexcept nogil  # NONE if it was stopped

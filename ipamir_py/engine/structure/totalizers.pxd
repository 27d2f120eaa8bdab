from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.proof.buffer cimport Name
from ipamir_py.engine.structure.short_clauses cimport ShortClauses


# A node of a totalizer. It is known by its first two outputs, and the others are found from those.
cdef struct CountNode:
    Lit one
    Lit two  # NONE for an input
    uint32_t left  # the right child follows it
    uint32_t inputs
    uint32_t first_output  # into `TotalizerFinder.outputs`
    uint32_t output_count


# The hard clauses imply: if more than k inputs are true, so is outputs[k].
cdef cppclass CardinalityConstraint:
    Vec[Lit] inputs  # sorted; a literal counts as often as it is listed
    Vec[Lit] outputs
    # If a proof is written: the tree that shows it, with the outputs of all its nodes.
    Vec[CountNode] tree
    Vec[Lit] tree_outputs
    Vec[Name] thresholds  # like those, once they are logged


# Finds the totalizers among the hard clauses, whatever their numbering, signs and order.
#
# The shape of a tree is a guess. An output is accepted only once every clause that it needs has
# been seen, so a wrong guess or a damaged encoding gives a shorter count, never a false one.
cdef cppclass TotalizerFinder:
    Vec[CardinalityConstraint] counts
    Vec[uint8_t] is_explained  # by clause offset: it is part of one of the counts

    Problem* problem
    ShortClauses rules
    Stop* stop
    uint64_t budget  # ticks left
    Lit next_surveyed
    Lit surveyed_end
    Lit next_root
    Vec[CountNode] roots  # candidates
    Vec[uint8_t] is_inner  # by literal: it is an output in some tree, but not the root's first
    Vec[uint32_t] visitor  # by literal: the latest root whose tree has it as a first output

    Vec[CountNode] tree  # parents first
    uint32_t expanded  # nodes whose children are known
    uint32_t unproved  # nodes whose outputs are not all known
    Vec[Lit] outputs
    Vec[uint32_t] evidence  # the clauses that proved them
    Vec[uint32_t] left_rank  # by literal: it is the left child's output for so many inputs, or 0
    Vec[uint32_t] right_rank
    Vec[uint32_t] witnesses  # by the left child's share of a sum: the clause for that case
    Vec[Lit] causes
    Vec[Lit] seconds

    void start(Problem* problem) noexcept nogil
    bint run(Stop* stop) noexcept nogil  # False if it had to yield; call it again

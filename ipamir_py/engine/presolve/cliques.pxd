from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.presolve.rows cimport Rows


cdef struct AtMostOne:
    uint32_t place  # of its members
    uint32_t size
    uint32_t origin  # a clause's reference if it has two members, else a row's number
    uint32_t shared  # with the latest clique
    bint is_merged


# Clique merging (Achterberg and others, 2020): each binary clause and short at-most-one row grows
# into a maximal set of literals that exclude each other, and that row replaces all that it
# contains. The solutions stay the same, and the linear relaxation gets tighter and smaller.
cdef cppclass CliqueMerging:
    Rows* rows
    Vec[AtMostOne] given
    ClauseList members
    Vec[Vec[uint32_t]] given_with  # by literal
    ClauseList cliques
    int64_t saved  # words

    # The neighbours of one literal, and a matrix of bits for their conflicts with each other.
    Vec[Lit] neighbours
    Vec[uint32_t] positions  # by literal: among those, or NONE
    Vec[uint64_t] conflicts
    uint32_t width  # words in a row of it
    Vec[uint64_t] candidates  # one such row
    Vec[Lit] clique

    # In so many ticks. Returns the words that it saved, and changes nothing for fewer than that.
    uint64_t run(Rows* rows, uint64_t least_saving, uint64_t ticks) noexcept nogil

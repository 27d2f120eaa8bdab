from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.presolve.dominance cimport Dominance
from ipamir_py.engine.presolve.formula cimport Formula
from ipamir_py.engine.presolve.occurrences cimport Occurrences
from ipamir_py.engine.presolve.rows cimport Rows

cdef enum:
    NOTABLE_PART = 8  # one in so many words


# The rules of presolve, run on a copy of what a review left active. The formula changes only if the
# result is committed, so one that gains little costs the searches nothing that they have learnt.
cdef cppclass Simplifier:
    Formula* formula
    Occurrences clauses  # over the formula's numbers, like the rows
    Rows rows
    Dominance dominance
    Vec[Lit] hardened  # to be fixed; set beforehand. The best solution has them.
    Vec[uint8_t] is_present  # by variable: it was active
    uint32_t present_count
    uint32_t merged_count
    uint32_t clique_count
    uint64_t unique_saving  # words, by the rules that no oracle has
    Vec[Lit] lits

    # For about so many ticks, or until a stop. Only a bold run restricts the solutions or merges
    # cliques. False if it gave up, and there is nothing to commit.
    bint run(Formula* formula, uint64_t ticks, bint is_bold) noexcept nogil
    uint64_t size() noexcept nogil  # of what is left, as `size_of` counts
    void commit() noexcept nogil  # to the autarky

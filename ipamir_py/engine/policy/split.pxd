from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.part cimport Part
from ipamir_py.engine.presolve.formula cimport Formula
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.problem.weight_reader cimport WeightReader
from ipamir_py.engine.proof.buffer cimport Label


cdef struct Home:
    uint32_t part  # or NONE
    Var variable  # there


# The search of a formula with several hard components. They take turns, each with a search and
# bounds of its own. Their lower bounds add up, and their best solutions together make one. A later
# query searches only the parts that it changes. Only so many searches are kept at a time.
cdef cppclass Split(Search):
    Vec[Part*] parts
    Vec[Home] homes  # by variable
    uint32_t clause_cursor
    uint32_t row_cursor
    WeightReader weights
    Vec[Lit] lits

    Vec[Part*] with_search
    Vec[uint32_t] open_parts  # not yet settled
    uint32_t next_turn  # among those
    Cost lower_bound  # the sum of all parts'
    Label certificate  # of that
    uint32_t without_solution
    Vec[uint8_t] is_written  # by part: the draft has its best solution

    void __dealloc__() noexcept nogil
    # In place of `start`, just after a rebuild. False if there is only one part.
    bint take_apart(Formula* formula, Query* query) noexcept nogil
    # Before `begin`. False if a new constraint joins two parts; then it is of no further use.
    bint follow_edits() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

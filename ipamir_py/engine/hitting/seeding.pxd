from libc.stdint cimport int64_t, uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.hitting.program cimport Program
from ipamir_py.engine.problem.problem cimport Problem


cdef enum Seeds:  # the choices of the option `seeding`
    SEED_AS_SUITS
    SEED_NOTHING
    SEED_SOFT  # the clauses over soft variables only
    SEED_ALL


# Copies hard clauses into the program, so that they need not be found as cores. Binary clauses
# are merged: if each pair among n literals is a clause, then n - 1 of them are true, and that one
# row has a far tighter linear relaxation than the pairs.
cdef cppclass Seeding:
    uint32_t clause_cursor
    uint32_t read  # literals of that clause, into `row`
    bint is_tautology
    bint left_some_out

    # By literal: twice each literal that it shares a binary clause with, plus 1 if a row has both.
    Vec[Vec[uint32_t]] partners
    Vec[uint32_t] unmerged  # for each new binary clause: a literal, and a position in its partners
    uint32_t merged  # so much of that is done
    int64_t credit  # ticks that merging may still spend
    Vec[Lit] row
    Vec[Lit] candidates
    Vec[uint8_t] marks  # by literal

    # Takes the clauses that are new to it. False if it had to yield.
    bint seed(Program* program, Problem* problem, Seeds seeds) noexcept nogil

    # False if it was stopped.
    bint read_clause(Program* program, const Lit* lits, uint32_t size) noexcept nogil
    void take_row(Program* program) noexcept nogil
    void merge(Program* program, Lit lit, uint32_t position) noexcept nogil
    void keep_partners_of(Lit member) noexcept nogil
    void note_merged() noexcept nogil

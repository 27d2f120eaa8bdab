from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.sat.arena cimport Reason
from ipamir_py.engine.sat.trail cimport Trail


# The irredundant clauses while they are being simplified, each listed under all of its literals.
# Only facts are assigned meanwhile, and unit clauses become facts of the trail.
cdef cppclass Occurrences:
    Trail* trail
    Vec[uint32_t] arena  # `resume` holds a clause's signature: a bit for each variable, modulo 32
    Vec[Vec[Reason]] lists  # by literal; they may name clauses that were removed
    Vec[uint32_t] counts  # by literal: of the others
    Vec[Reason] fresh  # not yet tried as subsumers
    Vec[Var] touched  # their clauses have changed; the reader clears it
    Vec[uint8_t] is_touched
    uint32_t propagated  # trail entries
    bint inconsistent
    Vec[Lit] scratch

    void start(Trail* trail) noexcept nogil
    void add(const Lit* lits, uint32_t size) noexcept nogil  # pointers to clauses do not survive it
    void remove(Reason name) noexcept nogil
    void strengthen(Reason name, Lit needless) noexcept nogil  # the shorter one has a new name
    void propagate() noexcept nogil  # afterwards no clause has an assigned literal
    Vec[Reason]* clauses_with(Lit lit) noexcept nogil  # none that was removed

from libc.stdint cimport int8_t, int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, Lit, Var
from ipamir_py.engine.proof.logger cimport Logger

ctypedef uint32_t ClauseRef  # its offset in the arena

cdef enum:
    HEADER_WORDS = 4


cdef struct Clause:  # followed by its literals
    uint32_t size
    uint32_t signature  # a bit for each variable, modulo 32
    uint32_t source  # what the owner calls it; NONE if it was derived here
    uint32_t is_removed


cdef struct Departure:  # of a variable, with all of its clauses
    Lit lit
    bint is_pure  # the literal can simply be true; else the variable was resolved away
    uint32_t first  # in `departed_clauses`
    uint32_t end


# Clauses while they are being simplified, each listed under all of its literals. Every change keeps
# the solutions, apart from the values of departed variables.
cdef cppclass Occurrences:
    Context* context
    Logger logger
    Vec[uint32_t] arena
    Vec[Vec[ClauseRef]] lists  # by literal; they may name clauses that were removed
    Vec[uint32_t] counts  # by literal: of the others
    uint64_t words  # one for each of those clauses and each literal
    bint inconsistent

    Vec[int8_t] values  # by literal: 1 or -1 for a fact
    Vec[Lit] facts
    uint32_t propagated  # of those
    # Words that propagation may still copy. Facts that come one by one could have it copy a long
    # constraint for each. Once this is negative it has given up, and the result is of no use.
    int64_t copying_budget

    Vec[uint8_t] is_frozen  # by variable: it must not be eliminated
    Vec[uint8_t] may_be_pure  # by literal: apart from the clauses, nothing speaks against it
    Vec[Departure] departures
    Vec[ClauseRef] departed_clauses

    Vec[ClauseRef] fresh  # not yet tried as subsumers
    Vec[Var] touched  # their clauses have changed; the reader clears it
    Vec[uint8_t] is_touched
    Vec[Lit] scratch

    void start(Context* context, Logger logger, uint32_t variables) noexcept nogil
    # No variable may repeat. Pointers to clauses do not survive it.
    void add(const Lit* lits, uint32_t size, uint32_t source) noexcept nogil
    void remove(ClauseRef ref) noexcept nogil  # the others imply it
    void strengthen(ClauseRef ref, Lit needless) noexcept nogil  # the shorter one is a new clause
    void depart(Lit lit, bint is_pure) noexcept nogil
    void propagate() noexcept nogil  # afterwards no clause has an assigned literal
    Vec[ClauseRef]* clauses_with(Lit lit) noexcept nogil  # none that was removed
    void list_clauses(Vec[ClauseRef]& refs) noexcept nogil  # likewise; the oldest first


cdef inline bint can_go_on(Occurrences* formula) noexcept nogil:
    return not formula.inconsistent and formula.copying_budget >= 0


cdef inline Clause* clause_at(Occurrences* formula, ClauseRef ref) noexcept nogil:
    return <Clause*>&formula.arena[ref]


cdef inline Lit* literals_of(Clause* clause) noexcept nogil:
    return <Lit*>(clause + 1)


cdef inline Lit partner_in(Clause* clause, Lit lit) noexcept nogil:
    """NONE unless the clause is binary."""
    return literals_of(clause)[0] ^ literals_of(clause)[1] ^ lit if clause.size == 2 else NONE


cdef inline ClauseView view_of(Occurrences* formula, ClauseRef ref) noexcept nogil:
    cdef ClauseView view
    view.lits, view.size = literals_of(clause_at(formula, ref)), clause_at(formula, ref).size
    return view

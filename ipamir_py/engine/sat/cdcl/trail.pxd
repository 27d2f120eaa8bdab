from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Ranked, Vec, check
from ipamir_py.engine.base.context cimport Context
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, negate, var_of
from ipamir_py.engine.proof.logger cimport Logger
from ipamir_py.engine.sat.cdcl.arena cimport (
    ASSUMPTION_LEVEL, BY_ROW, IN_ARENA, ROOT_LEVEL, Assignment, Clause, Reason, clause_at,
    literals_of)
from ipamir_py.engine.sat.cdcl.order cimport Order, make_available, make_available_later
from ipamir_py.engine.sat.cdcl.watches cimport Watches
from ipamir_py.engine.sat.propagators.rows cimport Rows, is_in_rows

cdef enum:
    # Literals. A longer clause is not worth the passes that rate, minimise or index it.
    HUGE_CLAUSE = 1 << 14


cdef struct Span:
    Lit* lits
    uint32_t size


# The clauses and rows, the partial assignment and propagation.
#
# The assumption level is always open, and facts lie in its part of the trail. That part is not a
# stack: an entry is stale once its literal has been released, and a literal may be listed twice.
#
# Watch invariant: if a watch is false at the assumption level and has been propagated, the other
# watch is true. A true blocker does not excuse it, as it does above, so whoever releases a literal
# finds every clause that relied on it in that literal's own lists.
cdef cppclass Trail:
    Context* context
    Logger logger
    uint32_t salt  # tells its clauses in a proof from other oracles'
    Vec[Ranked] inferences  # in a proof: the level and label of each that may be a reason
    Vec[uint32_t] arena
    Watches table
    Vec[Ranked] learnt_binaries  # the lesser literal is the key; the watch lists cannot tell them
    uint64_t irredundant_literals  # at most
    Rows rows
    Order order

    Vec[int8_t] values  # by literal: 1 true, -1 false, 0 unassigned
    Vec[Assignment] assignments  # by variable
    Vec[Lit] lits
    Vec[uint32_t] level_starts  # for each level above the assumptions
    uint32_t level
    uint32_t head  # entries before this have been propagated
    uint32_t stale  # entries beyond one for each assigned variable
    uint32_t eliminated  # variables, which are never assigned
    uint32_t fact_count  # ever assigned
    uint32_t unchanged_since_model  # entries
    uint32_t unchanged_since_bound
    uint32_t unchanged_since_propagator

    Span conflict  # all false
    Reason conflict_clause  # NONE unless it is in the arena
    Lit[3] short_conflict

    void start(Context* context) noexcept nogil
    void add_variable() noexcept nogil
    # Watches the first two literals, or all of a short clause. Returns the reason with which it
    # would imply the first; that of a short ternary clause also needs the third as its `second`.
    Reason attach(const Lit* lits, uint32_t size, uint8_t flags) noexcept nogil
    # False on a conflict. Once the user has asked to stop it leaves the rest: see `is_propagated`.
    bint propagate() noexcept nogil
    void backtrack(uint32_t level) noexcept nogil
    # The same for levels that only looked ahead, and so left the decision order as it was.
    void undo_probes(uint32_t level) noexcept nogil
    void truncate(uint32_t level) noexcept nogil
    bint watches_are_sound() noexcept nogil  # after propagation at the assumption level


cdef inline uint32_t level_of(Trail* trail, Lit lit) noexcept nogil:
    return trail.assignments[var_of(lit)].level


cdef inline bint is_fact(Trail* trail, Lit lit) noexcept nogil:
    return trail.values[lit] > 0 and level_of(trail, lit) == ROOT_LEVEL


cdef inline uint32_t assumed_size(Trail* trail) noexcept nogil:
    return trail.level_starts[0] if trail.level > ASSUMPTION_LEVEL else trail.lits.size


cdef inline bint is_propagated(Trail* trail) noexcept nogil:
    return trail.head == trail.lits.size and trail.rows.queue.size == 0


cdef inline bint is_complete(Trail* trail) noexcept nogil:
    return trail.lits.size - trail.stale + trail.eliminated == trail.assignments.size


cdef inline void assign_by_ternary(
    Trail* trail, Lit lit, uint32_t level, Reason reason, Lit second
) noexcept nogil:
    check(trail.values[lit] == 0, "only a free literal is assigned")
    check(level <= trail.level, "a literal is assigned at an open level")
    if level == ROOT_LEVEL:
        reason = second = NONE
        trail.fact_count += 1
    trail.values[lit] = 1
    trail.values[negate(lit)] = -1
    trail.assignments[var_of(lit)] = Assignment(level, reason, second, trail.lits.size)
    trail.lits.push(lit)


cdef inline void assign(Trail* trail, Lit lit, uint32_t level, Reason reason) noexcept nogil:
    assign_by_ternary(trail, lit, level, reason, NONE)


cdef inline bint is_short(uint32_t size, uint8_t flags) noexcept nogil:
    """Such a clause is in the watch lists alone, for good."""
    return size == 2 or (size == 3 and not flags)


cdef inline void unassign(Trail* trail, Lit true_lit) noexcept nogil:
    trail.values[true_lit] = 0
    trail.values[negate(true_lit)] = 0
    make_available(&trail.order, true_lit)


cdef inline void unassign_among_many(Trail* trail, Lit true_lit) noexcept nogil:
    trail.values[true_lit] = 0
    trail.values[negate(true_lit)] = 0
    make_available_later(&trail.order, true_lit)


cdef inline void uncount_assumed(Trail* trail, Lit was_true) noexcept nogil:
    """Its rows are looked at again, as one of them may imply either value."""
    if is_in_rows(&trail.rows, was_true):
        trail.rows.uncount(was_true)
        trail.rows.recheck(var_of(was_true))


cdef inline void decide(Trail* trail, Lit lit) noexcept nogil:
    check(trail.level_starts.size + ASSUMPTION_LEVEL == trail.level, "each level has its start")
    trail.level_starts.push(trail.lits.size)
    trail.level += 1
    assign(trail, lit, trail.level, NONE)


cdef inline bint probe_lit(Trail* trail, Lit lit) noexcept nogil:
    """Decides and propagates. False on a conflict."""
    decide(trail, lit)
    return trail.propagate()


cdef inline void propagate_again(Trail* trail, Lit true_lit) noexcept nogil:
    check(trail.values[true_lit] > 0, "only a true literal is propagated")
    trail.lits.push(true_lit)
    trail.stale += 1


cdef inline Span antecedents(Trail* trail, Var variable) noexcept nogil:
    """The false literals that implied it. The span may hold the variable's own literal too."""
    cdef Reason* reason = &trail.assignments[variable].reason
    cdef Clause* clause
    check(reason[0] != NONE, "a decision has no antecedents")
    if reason[0] < IN_ARENA:
        return Span(reason, 1 + (trail.assignments[variable].second != NONE))
    if reason[0] == BY_ROW:
        causes = trail.rows.explain(variable, trail.assignments.data)
        return Span(causes.data, causes.size)
    clause = clause_at(trail.arena, reason[0])
    return Span(literals_of(clause), clause.size)


cdef inline uint32_t implication_level(Trail* trail, Clause* clause, Lit implied) noexcept nogil:
    """At the assumption level: ROOT_LEVEL if facts alone make the clause unit."""
    cdef Lit* lits = literals_of(clause)
    for index in range(clause.size):
        if lits[index] != implied and level_of(trail, lits[index]) != ROOT_LEVEL:
            return ASSUMPTION_LEVEL
    return ROOT_LEVEL


cdef inline Lit* find_unwatched(Clause* clause, const int8_t* values) noexcept nogil:
    """A literal past the first two that is not false, or NULL."""
    cdef Lit* lits = literals_of(clause)
    cdef uint32_t index
    for index in range(clause.resume, clause.size):
        if values[lits[index]] >= 0:
            clause.resume = index
            return lits + index
    for index in range(2, clause.resume):
        if values[lits[index]] >= 0:
            clause.resume = index
            return lits + index
    return NULL

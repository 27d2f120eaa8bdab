from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, var_of
from ipamir_py.engine.presolve.elimination cimport Elimination
from ipamir_py.engine.presolve.occurrences cimport ClauseRef, Occurrences, view_of
from ipamir_py.engine.sat.cdcl.arena cimport (
    GARBAGE, IN_ARENA, LEARNT, ROOT_LEVEL, Clause, Reason, clause_at, end_of, literals_of,
    next_clause)
from ipamir_py.engine.sat.cdcl.trail cimport assign
from ipamir_py.engine.sat.cdcl.watches cimport WatchList
from ipamir_py.engine.sat.inprocessing.given_clauses cimport copy_given_clauses
from ipamir_py.engine.sat.inprocessing.reconstruction cimport is_eliminated

cdef enum:
    TICKS_PER_LITERAL = 20  # about what a first round takes


cdef inline bint take_given_clauses(Trail* trail, Occurrences* formula) noexcept nogil:
    """False, with nothing changed, if it was stopped."""
    cdef ClauseList clauses
    cdef WatchList* entry
    if not copy_given_clauses(trail, &clauses):
        return False
    for clause in clauses:
        formula.add(clause.lits, clause.size, NONE)
    for lit in range(trail.values.size):
        entry = &trail.table.lists[lit]
        entry.ternary_count = entry.binary_count = entry.watch_count = 0
    return True


cdef inline bint watch_again(
    Simplification* state, const Lit* lits, Clause header, Vec[Lit]& free
) noexcept nogil:
    """False if the facts leave nothing of it."""
    cdef Trail* trail = state.trail
    cdef Reason ref = end_of(trail.arena)
    free.clear()
    trail.context.stop.ticks += 3 + header.size // 2
    for index in range(header.size):
        lit = lits[index]
        if trail.values[lit] > 0 or is_eliminated(state.reconstruction, var_of(lit)):
            return True
        if trail.values[lit] == 0:
            free.push(lit)
    if free.size == 1:
        assign(trail, free[0], ROOT_LEVEL, NONE)
    elif free.size:
        trail.attach(free.data, free.size, header.flags)
    if ref != end_of(trail.arena):
        clause_at(trail.arena, ref).glue = header.glue
        clause_at(trail.arena, ref).used = header.used
    return free.size > 0


cdef inline bint watch_arena(Simplification* state, Vec[uint32_t]& arena) noexcept nogil:
    cdef Reason ref = IN_ARENA
    cdef Vec[Lit] free
    while ref != end_of(arena):
        clause = clause_at(arena, ref)
        ref = next_clause(arena, ref)
        if (clause.flags & (LEARNT | GARBAGE) == LEARNT
                and not watch_again(state, literals_of(clause), clause[0], free)):
            return False
    return True


cdef inline void take_results(Simplification* state, Occurrences* formula) noexcept nogil:
    for fact in formula.facts:
        assign(state.trail, fact, ROOT_LEVEL, NONE)
    for departure in formula.departures:
        state.reconstruction.eliminate(var_of(departure.lit))
        for index in range(departure.first, departure.end):
            clause = view_of(formula, formula.departed_clauses[index])
            state.reconstruction.keep_clause(clause.lits, clause.size)


cdef inline bint watch_simplified(Simplification* state, Occurrences* formula) noexcept nogil:
    cdef Vec[ClauseRef] refs
    cdef Vec[Lit] free
    formula.list_clauses(refs)
    for ref in refs:
        clause = view_of(formula, ref)
        if not watch_again(state, clause.lits, Clause(clause.size, 2, 0, 0, 0), free):
            return False
    return True


cdef inline bint watch_learnt_binaries(Simplification* state) noexcept nogil:
    cdef Vec[Ranked] learnt  # sorted
    cdef Vec[Lit] free
    cdef Lit[2] lits
    lits[0] = lits[1] = NONE
    learnt.swap(state.trail.learnt_binaries)
    for index in range(learnt.size):
        if learnt[index].key != lits[0] or learnt[index].item != lits[1]:
            lits[0], lits[1] = learnt[index].key, learnt[index].item
            if not watch_again(state, lits, Clause(2, 2, 0, LEARNT, 0), free):
                return False
    return True


cdef cppclass Simplification:
    void start(Trail* trail, Reconstruction* reconstruction) noexcept nogil:
        this.trail = trail
        this.reconstruction = reconstruction

    bint is_due(uint64_t budget) noexcept nogil:
        # Each round finds less than the one before, so the intervals grow.
        cdef uint64_t size = this.trail.irredundant_literals + this.trail.values.size
        return budget > TICKS_PER_LITERAL * size * (1 + this.rounds * this.rounds)

    bint run(uint64_t budget) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Vec[uint32_t] old_arena
        cdef Occurrences formula
        cdef Elimination elimination
        formula.start(trail.context, trail.logger, trail.assignments.size)
        formula.values.copy_from(trail.values)
        formula.is_frozen.copy_from(this.reconstruction.frozen)
        if not take_given_clauses(trail, &formula):
            return True
        old_arena.swap(trail.arena)
        elimination.start(&formula, True)
        elimination.run(trail.context.stop.ticks + 4 * budget)
        take_results(this, &formula)
        this.rounds += 1
        trail.irredundant_literals = 0
        return (not formula.inconsistent and watch_simplified(this, &formula)
                and watch_learnt_binaries(this) and watch_arena(this, old_arena))

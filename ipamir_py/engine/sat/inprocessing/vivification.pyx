from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.sat.cdcl.analysis cimport GOOD_GLUE, set_glue
from ipamir_py.engine.sat.cdcl.arena cimport (
    ASSUMPTION_LEVEL, GARBAGE, IN_ARENA, LEARNT, ROOT_LEVEL, VIVIFIED, Clause, clause_at, end_of,
    literals_of, next_clause)
from ipamir_py.engine.sat.cdcl.logging cimport log_deletion, log_learnt
from ipamir_py.engine.sat.cdcl.trail cimport Span, assign, is_fact, probe_lit


cdef inline void list_candidates(Trail* trail, Vec[Ranked]& candidates) noexcept nogil:
    cdef Reason ref = IN_ARENA
    cdef Clause* clause
    while ref != end_of(trail.arena):
        clause = clause_at(trail.arena, ref)
        if clause.flags == LEARNT and clause.glue <= GOOD_GLUE and clause.used:
            candidates.push(ranked((<uint64_t>clause.glue << 32) + clause.size, ref))
        ref = next_clause(trail.arena, ref)
    candidates.sort()


cdef inline void replace(Trail* trail, Reason ref, Vec[Lit]& lits) noexcept nogil:
    cdef uint32_t glue = min(<uint32_t>clause_at(trail.arena, ref).glue, lits.size)
    clause_at(trail.arena, ref).flags |= GARBAGE
    trail.context.statistics.clauses_vivified += 1
    log_learnt(trail, lits, False)
    log_deletion(trail, clause_at(trail.arena, ref))
    if lits.size == 1:
        assign(trail, lits[0], ROOT_LEVEL, NONE)
        return
    ref = trail.attach(lits.data, lits.size, LEARNT | VIVIFIED)
    if lits.size > 2:
        set_glue(clause_at(trail.arena, ref), glue)


cdef cppclass Vivification:
    void start(Trail* trail, Analysis* analysis) noexcept nogil:
        this.trail = trail
        this.analysis = analysis

    bint run(uint64_t ticks) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Stop* stop = &trail.context.stop
        cdef uint64_t end = stop.ticks + ticks
        cdef Vec[Ranked] candidates
        list_candidates(trail, candidates)
        for index in range(candidates.size):
            if not trail.propagate():
                return False
            if stop.ticks > end or user_stopped(stop):
                break
            ref = candidates[index].item
            clause_at(trail.arena, ref).flags |= VIVIFIED
            this.find_needed_literals(ref)
            trail.undo_probes(ASSUMPTION_LEVEL)
            if 0 < this.lits.size < clause_at(trail.arena, ref).size:
                replace(trail, ref, this.lits)
        return trail.propagate()

    void find_needed_literals(Reason ref) noexcept nogil:
        # Leaves `lits` empty if a fact satisfies the clause.
        cdef Trail* trail = this.trail
        cdef Clause* clause = clause_at(trail.arena, ref)
        cdef Span conflict
        cdef Lit implied = NONE
        this.lits.clear()
        for index in range(clause.size):
            if is_fact(trail, literals_of(clause)[index]):
                return
        this.lits.extend(literals_of(clause), clause.size)
        conflict = Span(this.lits.data, this.lits.size)
        for lit in this.lits:
            if trail.values[lit] > 0:
                implied = lit
                conflict = Span(&implied, 1)
                break
            if trail.values[lit] == 0 and not probe_lit(trail, negate(lit)):
                conflict = trail.conflict
                break
        this.analysis.trace(conflict, ASSUMPTION_LEVEL)
        this.lits.clear()
        for root in this.analysis.roots:
            this.lits.push(negate(root))
        if implied != NONE:
            this.lits.push(implied)

from libc.stdint cimport int8_t

from ipamir_py.engine.base.literals cimport var_of
from ipamir_py.engine.sat.cdcl.order cimport Phases, phase_of
from ipamir_py.engine.sat.cdcl.trail cimport assumed_size
from ipamir_py.engine.sat.inprocessing.walk cimport Walk

cdef enum:
    REPHASE_CONFLICTS = 1000  # times the number of the round
    TICKS_PER_VARIABLE = 20  # of search between two rounds, at least
    WALK_SHARE = 16  # it gets one in so many ticks
    WALK_TICKS_PER_LITERAL = 10  # with less, it would hardly get beyond setting up

cdef enum Source:
    BEST_TRAIL
    RANDOM_WALK
    SOLUTION
    ORIGINAL
    INVERTED


cdef inline Source next_source(Rephasing* state) noexcept nogil:
    if state.rounds % 3 == 0:
        return BEST_TRAIL
    if state.rounds % 3 == 1:
        return SOLUTION if state.has_solution and state.rounds % 2 else RANDOM_WALK
    if state.has_solution:
        return SOLUTION
    return INVERTED if state.rounds % 2 else ORIGINAL


cdef inline int8_t phase_from(Phases* phases, Source source) noexcept nogil:
    """0 to leave it as it is."""
    if source == SOLUTION:
        return phases.solution
    if source == ORIGINAL or source == INVERTED:
        return phases.preferred if phases.preferred else -1 if source == ORIGINAL else 1
    return phases.best


cdef cppclass Rephasing:
    void start(Trail* trail) noexcept nogil:
        this.trail = trail
        this.random_state = trail.context.options.seed

    void note_answer() noexcept nogil:
        this.conflicts = this.rounds = this.best_size = 0

    void note_conflict(bint is_stable) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint32_t size = trail.level_starts.last() - assumed_size(trail)
        cdef Phases* phases
        this.conflicts += 1
        if not is_stable or size <= this.target_size:
            return
        for index in range(assumed_size(trail), trail.level_starts.last()):
            phases = &trail.order.phases[var_of(trail.lits[index])]
            phases.target = phase_of(trail.lits[index])
            if size > this.best_size:
                phases.best = phases.target
        this.target_size = size
        this.best_size = max(this.best_size, size)

    bint is_due(uint64_t searched) noexcept nogil:
        return (this.conflicts >= REPHASE_CONFLICTS * (this.rounds + 1) and searched
                >= this.last_ticks + TICKS_PER_VARIABLE * <uint64_t>this.trail.assignments.size)

    void run(uint64_t searched, bint may_walk) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Source source = next_source(this)
        cdef uint64_t budget = (searched - this.walked_at) // WALK_SHARE
        cdef Phases* phases
        cdef int8_t phase
        cdef Walk walk
        for variable in range(trail.assignments.size):
            phases = &trail.order.phases[variable]
            phase = phase_from(phases, source)
            if phase:
                phases.saved = phase
            phases.target = phases.saved
        trail.context.stop.ticks += trail.assignments.size // 4
        if (source == RANDOM_WALK and may_walk and trail.rows.states.size == 0
                and budget > WALK_TICKS_PER_LITERAL * trail.irredundant_literals):
            walk.run(trail, budget, &this.random_state)
            this.walked_at = searched
        if source == BEST_TRAIL:
            this.best_size = 0
        this.target_size = this.conflicts = 0
        this.rounds += 1
        this.last_ticks = searched

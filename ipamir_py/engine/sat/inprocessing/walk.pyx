from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.literals cimport negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.sat.cdcl.order cimport phase_of
from ipamir_py.engine.sat.inprocessing.given_clauses cimport copy_given_clauses

cdef enum:
    MOST_BREAKS = 63  # more count as so many
    RESOLUTION = 1 << 30  # of a random fraction


cdef inline void note_broken(Walk* walk, uint32_t clause) noexcept nogil:
    walk.supports[clause].variables = walk.broken.size
    walk.broken.push(clause)


cdef inline void note_mended(Walk* walk, uint32_t clause) noexcept nogil:
    cdef uint32_t last = walk.broken.pop()
    if last != clause:
        walk.broken[walk.supports[clause].variables] = last
        walk.supports[last].variables = walk.supports[clause].variables
    walk.supports[clause].variables = 0


cdef inline void start_from_phases(Walk* walk) noexcept nogil:
    cdef Support* support
    for lit in range(walk.trail.values.size):
        walk.holds.push(walk.trail.order.phases[var_of(lit)].saved == phase_of(lit))
    walk.breaks.grow(walk.trail.assignments.size)
    walk.supports.grow(walk.starts.size - 1)
    for clause in range(walk.supports.size):
        support = &walk.supports[clause]
        for index in range(walk.starts[clause], walk.starts[clause + 1]):
            if walk.holds[walk.lits[index]]:
                support.count += 1
                support.variables ^= var_of(walk.lits[index])
        if support.count == 0:
            note_broken(walk, clause)
        elif support.count == 1:
            walk.breaks[support.variables] += 1


cdef inline void tabulate_chances(Walk* walk) noexcept nogil:
    """The longer the clauses, the greedier it should be."""
    cdef double length = <double>walk.lits.size / walk.starts.size
    cdef double base = min(max(2.0, 2.5 + 0.6 * (length - 3)), 6.0)
    walk.chances.push(1)
    for _ in range(MOST_BREAKS):
        walk.chances.push(walk.chances.last() / base)


cdef inline double chance_of(Walk* walk, Lit lit) noexcept nogil:
    return walk.chances[min(walk.breaks[var_of(lit)], <uint32_t>MOST_BREAKS)]


cdef inline void save_phases(Walk* walk, Vec[Lit]& flips) noexcept nogil:
    for lit in flips:
        phases = &walk.trail.order.phases[var_of(lit)]
        phases.saved = phase_of(lit if walk.holds[lit] else negate(lit))
        phases.target = phases.saved


cdef cppclass Walk:
    void run(Trail* trail, uint64_t ticks, uint64_t* random_state) noexcept nogil:
        cdef Stop* stop = &trail.context.stop
        cdef uint64_t end = stop.ticks + ticks
        cdef Vec[Lit] flips  # since the best assignment, one for each variable
        cdef Vec[uint8_t] is_flipped
        cdef uint32_t fewest
        this.trail = trail
        if not this.collect_clauses():
            return
        this.index_clauses()
        start_from_phases(this)
        tabulate_chances(this)
        is_flipped.grow(trail.assignments.size)
        fewest = this.broken.size
        while fewest and stop.ticks < end and not user_stopped(stop):
            lit = this.pick(random_state)
            this.make_true(lit)
            if not is_flipped[var_of(lit)]:
                is_flipped[var_of(lit)] = True
                flips.push(lit)
            if this.broken.size < fewest:
                fewest = this.broken.size
                save_phases(this, flips)
                while flips.size:
                    is_flipped[var_of(flips.pop())] = False

    bint collect_clauses() noexcept nogil:
        cdef ClauseList clauses
        if not copy_given_clauses(this.trail, &clauses):
            return False
        this.starts.push(0)
        for clause in clauses:
            if clause.size:
                this.lits.extend(clause.lits, clause.size)
                this.starts.push(this.lits.size)
        return True

    void index_clauses() noexcept nogil:
        this.first_occurrence.grow(this.trail.values.size + 1)
        this.occurrences.grow(this.lits.size)
        for lit in this.lits:
            this.first_occurrence[lit] += 1
        for lit in range(this.trail.values.size):
            this.first_occurrence[lit + 1] += this.first_occurrence[lit]
        for clause in range(this.starts.size - 1):
            for index in range(this.starts[clause], this.starts[clause + 1]):
                this.first_occurrence[this.lits[index]] -= 1
                this.occurrences[this.first_occurrence[this.lits[index]]] = clause
        this.trail.context.stop.ticks += this.lits.size + this.trail.values.size

    Lit pick(uint64_t* random_state) noexcept nogil:
        cdef uint32_t clause = this.broken[random_below(random_state, this.broken.size)]
        cdef uint32_t first = this.starts[clause], last = this.starts[clause + 1] - 1
        cdef double total = 0
        for index in range(first, last + 1):
            total += chance_of(this, this.lits[index])
        total *= <double>random_below(random_state, RESOLUTION) / <double>RESOLUTION
        this.trail.context.stop.ticks += 4 + (last - first) // 4
        for index in range(first, last):
            total -= chance_of(this, this.lits[index])
            if total < 0:
                return this.lits[index]
        return this.lits[last]

    void make_true(Lit lit) noexcept nogil:
        cdef uint32_t* first = this.first_occurrence.data
        cdef uint32_t variable = var_of(lit)
        cdef Support* support
        this.holds[lit], this.holds[negate(lit)] = True, False
        for index in range(first[lit], first[lit + 1]):
            support = &this.supports[this.occurrences[index]]
            if support.count == 0:
                note_mended(this, this.occurrences[index])
                this.breaks[variable] += 1
            elif support.count == 1:
                this.breaks[support.variables] -= 1
            support.count += 1
            support.variables ^= variable
        for index in range(first[negate(lit)], first[negate(lit) + 1]):
            support = &this.supports[this.occurrences[index]]
            support.count -= 1
            support.variables ^= variable
            if support.count == 0:
                note_broken(this, this.occurrences[index])
                this.breaks[variable] -= 1
            elif support.count == 1:
                this.breaks[support.variables] += 1
        this.trail.context.stop.ticks += (first[2 * variable + 2] - first[2 * variable]) // 2

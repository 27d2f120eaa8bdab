from ipamir_py.engine.base.literals cimport NONE, Lit, literal, negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.walk.landscape cimport Wish

cdef enum:
    SAMPLES = 16
    UNIT_PENALTY = 16  # for a soft clause of average weight
    HARD_PENALTY = 48
    MOST_RAISES = 300  # for a soft clause
    NOISE = 100  # one escape in so many is a random flip


cdef inline void add_gain(Walker* walker, Var variable, int64_t amount) noexcept nogil:
    walker.gains[variable] += amount
    if walker.gains[variable] > 0 and not walker.is_promising[variable]:
        walker.is_promising[variable] = True
        walker.promising.push(variable)


cdef inline void add_gain_to_all(Walker* walker, uint32_t clause, int64_t amount) noexcept nogil:
    cdef Wish* wish = &walker.landscape.clauses[clause]
    walker.stop.ticks += 1 + (wish.size >> 1)
    for index in range(wish.first, wish.first + wish.size):
        add_gain(walker, var_of(walker.landscape.lits[index]), amount)


cdef inline Vec[uint32_t]* broken_like(Walker* walker, uint32_t clause) noexcept nogil:
    return &walker.broken_soft if walker.landscape.clauses[clause].weight else &walker.broken_hard


cdef inline void note_broken(Walker* walker, uint32_t clause) noexcept nogil:
    cdef Vec[uint32_t]* broken = broken_like(walker, clause)
    walker.tallies[clause].place = broken.size
    broken.push(clause)
    walker.cost += walker.landscape.clauses[clause].weight
    add_gain_to_all(walker, clause, walker.tallies[clause].penalty)


cdef inline void note_mended(Walker* walker, uint32_t clause) noexcept nogil:
    cdef Vec[uint32_t]* broken = broken_like(walker, clause)
    cdef uint32_t moved = broken.last()
    broken[0][walker.tallies[clause].place] = moved
    walker.tallies[moved].place = walker.tallies[clause].place
    broken.pop()
    walker.cost -= walker.landscape.clauses[clause].weight
    add_gain_to_all(walker, clause, -walker.tallies[clause].penalty)


cdef inline bint is_better(Walker* walker, Var variable, Var best) noexcept nogil:
    if best == NONE or walker.gains[variable] != walker.gains[best]:
        return best == NONE or walker.gains[variable] > walker.gains[best]
    return walker.flipped_at[variable] < walker.flipped_at[best]


cdef inline double average_weight(Landscape* landscape) noexcept nogil:
    cdef double total = 0
    cdef uint32_t count = 0
    for wish in landscape.clauses:
        total += wish.weight
        count += wish.weight > 0
    return total / count if count else 1


cdef cppclass Walker:
    bint start(Stop* stop, uint64_t seed) noexcept nogil:
        cdef double scale = <double>UNIT_PENALTY / average_weight(&this.landscape)
        cdef Tally* tally
        this.stop = stop
        this.random_state = seed
        this.gains.grow(this.values.size)
        this.flipped_at.grow(this.values.size)
        this.is_promising.grow(this.values.size)
        this.tallies.grow(this.landscape.clauses.size)
        for clause in range(this.tallies.size):
            wish = this.landscape.clauses[clause]
            tally = &this.tallies[clause]
            tally.raise_by = HARD_PENALTY
            if wish.weight:
                tally.raise_by = <uint32_t>min(1 + scale * wish.weight, 1e6)
            tally.penalty = tally.raise_by
            for index in range(wish.first, wish.first + wish.size):
                variable = var_of(this.landscape.lits[index])
                if this.landscape.lits[index] == literal(variable, this.values[variable]):
                    tally.true_count += 1
                    tally.witness ^= variable
            if tally.true_count == 0:
                note_broken(this, clause)
            elif tally.true_count == 1:
                this.gains[tally.witness] -= tally.penalty
            if is_stopped_after(stop, wish.size):
                return False
        return True

    bint step() noexcept nogil:
        cdef Var variable = this.sample_promising()
        if variable == NONE:
            if this.broken_hard.size + this.broken_soft.size == 0:
                return False
            variable = this.escape()
        this.flip(variable)
        return True

    Var sample_promising() noexcept nogil:
        cdef Var best = NONE
        cdef uint32_t samples = 0
        while samples < min(<uint32_t>SAMPLES, this.promising.size):
            place = random_below(&this.random_state, this.promising.size)
            variable = this.promising[place]
            if this.gains[variable] <= 0:
                this.is_promising[variable] = False
                this.promising[place] = this.promising.last()
                this.promising.pop()
                continue
            samples += 1
            if is_better(this, variable, best):
                best = variable
        this.stop.ticks += 4 + samples
        return best

    Var escape() noexcept nogil:
        cdef bint is_feasible = this.broken_hard.size == 0
        cdef Vec[uint32_t]* broken = &this.broken_soft if is_feasible else &this.broken_hard
        cdef Var best = NONE
        cdef Tally* tally
        for index in range(broken.size):
            tally = &this.tallies[broken[0][index]]
            if not is_feasible or tally.penalty < MOST_RAISES * <int64_t>tally.raise_by:
                tally.penalty += tally.raise_by
                add_gain_to_all(this, broken[0][index], tally.raise_by)
        this.stop.ticks += broken.size >> 1
        wish = this.landscape.clauses[broken[0][random_below(&this.random_state, broken.size)]]
        if random_below(&this.random_state, NOISE) == 0:
            return var_of(
                this.landscape.lits[wish.first + random_below(&this.random_state, wish.size)])
        for index in range(wish.first, wish.first + wish.size):
            if is_better(this, var_of(this.landscape.lits[index]), best):
                best = var_of(this.landscape.lits[index])
        return best

    void flip(Var variable) noexcept nogil:
        cdef Lit now_true = literal(variable, not this.values[variable])
        cdef uint32_t* first = this.landscape.first_occurrence.data
        cdef int64_t gain = this.gains[variable]
        cdef Tally* tally
        this.values[variable] ^= 1
        this.flips += 1
        this.flipped_at[variable] = this.flips
        this.stop.ticks += (first[2 * variable + 2] - first[2 * variable]) >> 1
        for index in range(first[now_true], first[now_true + 1]):
            tally = &this.tallies[this.landscape.occurrences[index]]
            if tally.true_count == 0:
                note_mended(this, this.landscape.occurrences[index])
            elif tally.true_count == 1:
                add_gain(this, tally.witness, tally.penalty)
            tally.true_count += 1
            tally.witness ^= variable
        for index in range(first[negate(now_true)], first[negate(now_true) + 1]):
            tally = &this.tallies[this.landscape.occurrences[index]]
            tally.true_count -= 1
            tally.witness ^= variable
            if tally.true_count == 0:
                note_broken(this, this.landscape.occurrences[index])
            elif tally.true_count == 1:
                this.gains[tally.witness] -= tally.penalty
        this.gains[variable] = 0
        add_gain(this, variable, -gain)

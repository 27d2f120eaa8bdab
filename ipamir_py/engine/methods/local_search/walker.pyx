from ipamir_py.engine.base.constraints cimport Row, total_weight
from ipamir_py.engine.base.literals cimport NONE, Lit, is_negative, literal, negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.methods.local_search.landscape cimport RowOccurrence, WeightedClause

cdef enum:
    SAMPLES = 64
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
    cdef WeightedClause* entry = &walker.landscape.clauses[clause]
    walker.stop.ticks += 1 + (entry.size >> 1)
    for index in range(entry.first, entry.first + entry.size):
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


cdef inline bint holds(Walker* walker, Lit lit) noexcept nogil:
    return walker.values[var_of(lit)] != is_negative(lit)


cdef inline void add_row_gains(Walker* walker, uint32_t number, int64_t sign) noexcept nogil:
    """Enters what the row makes of each flip, or with sign -1 takes that out."""
    cdef RowTally* tally = &walker.row_tallies[number]
    cdef double excess = <double>tally.excess
    cdef double after
    if excess + tally.heaviest <= 0:
        return
    row = walker.landscape.rows.at(number)
    walker.stop.ticks += 1 + row.size // 2
    for term in row:
        after = excess - term.weight if holds(walker, term.lit) else excess + term.weight
        add_gain(walker, var_of(term.lit),
                 sign * <int64_t>(tally.penalty * (max(excess, 0) - max(after, 0))))


cdef inline void change_excess(Walker* walker, uint32_t number, Cost change) noexcept nogil:
    cdef RowTally* tally = &walker.row_tallies[number]
    cdef bint was_broken = tally.excess > 0
    tally.excess += change
    if tally.excess > 0 and not was_broken:
        tally.place = walker.broken_rows.size
        walker.broken_rows.push(number)
    elif was_broken and tally.excess <= 0:
        walker.row_tallies[walker.broken_rows.last()].place = tally.place
        walker.broken_rows[tally.place] = walker.broken_rows.last()
        walker.broken_rows.pop()


cdef inline void start_row(Walker* walker, uint32_t number) noexcept nogil:
    cdef RowTally* tally = walker.row_tallies.push_blank()
    cdef Row row = walker.landscape.rows.at(number)
    cdef Cost excess = -row.bound
    for term in row:
        excess += term.weight * holds(walker, term.lit)
        tally.heaviest = max(tally.heaviest, term.weight)
    tally.penalty = tally.raise_by = <double>HARD_PENALTY * row.size / <double>(
        total_weight(row) + (row.size == 0))
    change_excess(walker, number, excess)
    add_row_gains(walker, number, 1)


cdef inline void flip_in_rows(Walker* walker, Lit now_true) noexcept nogil:
    """Also changes the variable's value."""
    cdef Vec[RowOccurrence]* rising = &walker.landscape.row_occurrences[now_true]
    cdef Vec[RowOccurrence]* falling = &walker.landscape.row_occurrences[negate(now_true)]
    for occurrence in rising[0]:
        add_row_gains(walker, occurrence.row, -1)
    for occurrence in falling[0]:
        add_row_gains(walker, occurrence.row, -1)
    walker.values[var_of(now_true)] ^= 1
    for occurrence in rising[0]:
        change_excess(walker, occurrence.row, occurrence.weight)
        add_row_gains(walker, occurrence.row, 1)
    for occurrence in falling[0]:
        change_excess(walker, occurrence.row, -<Cost>occurrence.weight)
        add_row_gains(walker, occurrence.row, 1)
    walker.stop.ticks += rising.size + falling.size


cdef inline void raise_row_penalties(Walker* walker) noexcept nogil:
    for number in walker.broken_rows:
        add_row_gains(walker, number, -1)
        walker.row_tallies[number].penalty += walker.row_tallies[number].raise_by
        add_row_gains(walker, number, 1)


cdef inline Var best_to_mend(Walker* walker, uint32_t number) noexcept nogil:
    cdef Var best = NONE
    row = walker.landscape.rows.at(number)
    for term in row:
        if holds(walker, term.lit) and is_better(walker, var_of(term.lit), best):
            best = var_of(term.lit)
    return best


cdef inline bint is_better(Walker* walker, Var variable, Var best) noexcept nogil:
    if best == NONE or walker.gains[variable] != walker.gains[best]:
        return best == NONE or walker.gains[variable] > walker.gains[best]
    return walker.flipped_at[variable] < walker.flipped_at[best]


cdef inline double average_weight(Landscape* landscape) noexcept nogil:
    cdef double total = 0
    cdef uint32_t count = 0
    for entry in landscape.clauses:
        total += entry.weight
        count += entry.weight > 0
    return total / count if count else 1


cdef cppclass Walker:
    bint start(Stop* stop, uint64_t seed, Vec[uint32_t]& raises) noexcept nogil:
        cdef double scale = <double>UNIT_PENALTY / average_weight(&this.landscape)
        cdef Tally* tally
        this.stop = stop
        this.random_state = seed
        this.gains.grow(this.values.size)
        this.flipped_at.grow(this.values.size)
        this.is_promising.grow(this.values.size)
        this.tallies.grow(this.landscape.clauses.size)
        for clause in range(this.tallies.size):
            entry = this.landscape.clauses[clause]
            tally = &this.tallies[clause]
            tally.raise_by = HARD_PENALTY
            if entry.weight:
                tally.raise_by = <uint32_t>min(1 + scale * entry.weight, 1e6)
            tally.penalty = tally.raise_by
            if entry.name < raises.size:
                tally.penalty *= 1 + <int64_t>raises[entry.name]
            for index in range(entry.first, entry.first + entry.size):
                variable = var_of(this.landscape.lits[index])
                if this.landscape.lits[index] == literal(variable, this.values[variable]):
                    tally.true_count += 1
                    tally.witness ^= variable
            if tally.true_count == 0:
                note_broken(this, clause)
            elif tally.true_count == 1:
                this.gains[tally.witness] -= tally.penalty
            if is_stopped_after(stop, entry.size):
                return False
        for number in range(this.landscape.rows.count):
            start_row(this, number)
            if is_stopped_after(stop, this.landscape.rows.at(number).size):
                return False
        return True

    void save_raises(Vec[uint32_t]& raises) noexcept nogil:
        for clause in range(this.tallies.size):
            name = this.landscape.clauses[clause].name
            raises.grow(<size_t>name + 1)
            raises[name] = this.tallies[clause].penalty // this.tallies[clause].raise_by - 1

    bint step() noexcept nogil:
        cdef Var variable = this.sample_promising()
        if variable == NONE:
            if is_feasible(this) and this.broken_soft.size == 0:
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
        cdef bint feasible = is_feasible(this)
        cdef Vec[uint32_t]* broken = &this.broken_soft if feasible else &this.broken_hard
        cdef Var best = NONE
        cdef Tally* tally
        for index in range(broken.size):
            tally = &this.tallies[broken[0][index]]
            if not feasible or tally.penalty < MOST_RAISES * <int64_t>tally.raise_by:
                tally.penalty += tally.raise_by
                add_gain_to_all(this, broken[0][index], tally.raise_by)
        this.stop.ticks += broken.size >> 1
        raise_row_penalties(this)
        drawn = random_below(&this.random_state, broken.size + this.broken_rows.size)
        if drawn >= broken.size:
            return best_to_mend(this, this.broken_rows[drawn - broken.size])
        entry = this.landscape.clauses[broken[0][drawn]]
        if random_below(&this.random_state, NOISE) == 0:
            return var_of(
                this.landscape.lits[entry.first + random_below(&this.random_state, entry.size)])
        for index in range(entry.first, entry.first + entry.size):
            if is_better(this, var_of(this.landscape.lits[index]), best):
                best = var_of(this.landscape.lits[index])
        return best

    void flip(Var variable) noexcept nogil:
        cdef Lit now_true = literal(variable, not this.values[variable])
        cdef uint32_t* first = this.landscape.first_occurrence.data
        cdef int64_t gain = this.gains[variable]
        cdef Tally* tally
        if this.row_tallies.size:
            flip_in_rows(this, now_true)
        else:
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

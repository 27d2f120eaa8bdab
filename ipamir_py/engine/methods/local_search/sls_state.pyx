from ipamir_py.engine.base.constraints cimport Row, Term, total_weight
from ipamir_py.engine.base.literals cimport NONE, literal, negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.methods.local_search.sls_formula cimport WeightedClause
from ipamir_py.engine.structure.occurrences cimport (
    OccurrenceIndex, RowOccurrence, clause_count, clauses_with)

cdef enum:
    UNIT_PENALTY = 16  # for a soft clause of average weight
    HARD_PENALTY = 48
    ALWAYS_TRUE = 1 << 30  # as a clause's count of true literals


cdef inline void add_gain(SlsState* sls, Var variable, int64_t amount) noexcept nogil:
    sls.gains[variable] += amount
    if sls.gains[variable] > 0 and not sls.is_promising[variable]:
        sls.is_promising[variable] = True
        sls.promising.push(variable)


cdef inline void add_gain_to_all(SlsState* sls, uint32_t clause, int64_t amount) noexcept nogil:
    cdef WeightedClause* entry = &sls.formula.clauses[clause]
    sls.stop.ticks += 1 + (entry.size >> 1)
    for index in range(entry.first, entry.first + entry.size):
        add_gain(sls, var_of(sls.formula.lits[index]), amount)


cdef inline Vec[uint32_t]* broken_like(SlsState* sls, uint32_t clause) noexcept nogil:
    return &sls.broken_soft if sls.formula.clauses[clause].weight else &sls.broken_hard


cdef inline void note_broken(SlsState* sls, uint32_t clause) noexcept nogil:
    cdef Vec[uint32_t]* broken = broken_like(sls, clause)
    sls.clause_states[clause].place = broken.size
    broken.push(clause)
    sls.cost += sls.formula.clauses[clause].weight
    add_gain_to_all(sls, clause, sls.clause_states[clause].penalty)


cdef inline void note_mended(SlsState* sls, uint32_t clause) noexcept nogil:
    cdef Vec[uint32_t]* broken = broken_like(sls, clause)
    cdef uint32_t moved = broken.last()
    broken[0][sls.clause_states[clause].place] = moved
    sls.clause_states[moved].place = sls.clause_states[clause].place
    broken.pop()
    sls.cost -= sls.formula.clauses[clause].weight
    add_gain_to_all(sls, clause, -sls.clause_states[clause].penalty)


cdef inline int64_t row_gain(double penalty, double excess, double change) noexcept nogil:
    return <int64_t>(penalty * (max(excess, 0) - max(excess + change, 0)))


cdef inline double change_by_flip(SlsState* sls, Term term) noexcept nogil:
    return -<double>term.weight if holds(sls, term.lit) else <double>term.weight


cdef inline void raise_row_penalty(SlsState* sls, uint32_t number) noexcept nogil:
    cdef RowState* state = &sls.row_states[number]
    cdef double excess = <double>state.excess
    cdef double former = state.penalty
    cdef double change
    state.penalty += state.increment
    row = sls.formula.rows.at(number)
    sls.stop.ticks += 1 + row.size // 2
    for term in row:
        change = change_by_flip(sls, term)
        add_gain(sls, var_of(term.lit),
                 row_gain(state.penalty, excess, change) - row_gain(former, excess, change))


cdef inline void update_row_gains(SlsState* sls, uint32_t number, double former) noexcept nogil:
    """After a change of its excess. Light terms feel none, unless that crosses zero."""
    cdef RowState* state = &sls.row_states[number]
    cdef double excess = <double>state.excess
    cdef double distance = max(min(former, excess), -max(former, excess))
    cdef Row row = sls.formula.rows.at(number)
    cdef uint32_t read = 0
    cdef double change
    while read < row.size and row.terms[read].weight > distance:
        change = change_by_flip(sls, row.terms[read])
        add_gain(sls, var_of(row.terms[read].lit),
                 row_gain(state.penalty, excess, change) - row_gain(state.penalty, former, change))
        read += 1
    sls.stop.ticks += 2 + read // 2


cdef inline void change_excess(SlsState* sls, uint32_t number, Cost change) noexcept nogil:
    cdef RowState* state = &sls.row_states[number]
    cdef bint was_broken = state.excess > 0
    state.excess += change
    if state.excess > 0 and not was_broken:
        state.place = sls.broken_rows.size
        sls.broken_rows.push(number)
    elif was_broken and state.excess <= 0:
        sls.row_states[sls.broken_rows.last()].place = state.place
        sls.broken_rows[state.place] = sls.broken_rows.last()
        sls.broken_rows.pop()


cdef inline void start_row(SlsState* sls, uint32_t number) noexcept nogil:
    cdef RowState* state = sls.row_states.push_blank()
    cdef Row row = sls.formula.rows.at(number)
    cdef Cost excess = -row.bound
    for term in row:
        excess += term.weight * holds(sls, term.lit)
    state.increment = <double>HARD_PENALTY * row.size / <double>max(total_weight(row), 1)
    change_excess(sls, number, excess)
    raise_row_penalty(sls, number)


cdef inline Cost weight_of(SlsState* sls, RowOccurrence occurrence) noexcept nogil:
    if occurrence.is_relaxing:
        return sls.formula.relax_weights[occurrence.row]
    return occurrence.weight


cdef inline void gain_literal(SlsState* sls, uint32_t clause, Var variable) noexcept nogil:
    cdef ClauseState* state = &sls.clause_states[clause]
    if state.true_count == 0:
        note_mended(sls, clause)
    elif state.true_count == 1:
        add_gain(sls, state.witness, state.penalty)
    state.true_count += 1
    state.witness ^= variable


cdef inline void lose_literal(SlsState* sls, uint32_t clause, Var variable) noexcept nogil:
    cdef ClauseState* state = &sls.clause_states[clause]
    state.true_count -= 1
    state.witness ^= variable
    if state.true_count == 0:
        note_broken(sls, clause)
    elif state.true_count == 1:
        sls.gains[state.witness] -= state.penalty


cdef inline void flip_in_rows(SlsState* sls, Lit lit, int sign) noexcept nogil:
    cdef double former
    for occurrence in sls.formula.index.rows_with[lit]:
        former = <double>sls.row_states[occurrence.row].excess
        change_excess(sls, occurrence.row, sign * weight_of(sls, occurrence))
        update_row_gains(sls, occurrence.row, former)


cdef inline double average_weight(SlsFormula* formula) noexcept nogil:
    cdef double total = 0
    cdef uint32_t count = 0
    for entry in formula.clauses:
        total += entry.weight
        count += entry.weight > 0
    return total / count if count else 1


cdef cppclass SlsState:
    bint start(Stop* stop, uint64_t seed, Vec[uint32_t]& increases) noexcept nogil:
        cdef double scale = <double>UNIT_PENALTY / average_weight(&this.formula)
        cdef ClauseState* state
        this.stop = stop
        this.random_state = seed
        this.gains.grow(this.values.size)
        this.flipped_at.grow(this.values.size)
        this.is_promising.grow(this.values.size)
        this.clause_states.grow(this.formula.clauses.size)
        for clause in range(this.clause_states.size):
            entry = this.formula.clauses[clause]
            state = &this.clause_states[clause]
            state.true_count = 0 if entry.size else ALWAYS_TRUE
            state.increment = HARD_PENALTY
            if entry.weight:
                state.increment = <uint32_t>min(1 + scale * entry.weight, 1e6)
            state.penalty = state.increment
            if entry.name < increases.size:
                state.penalty *= 1 + <int64_t>increases[entry.name]
            for index in range(entry.first, entry.first + entry.size):
                variable = var_of(this.formula.lits[index])
                if this.formula.lits[index] == literal(variable, this.values[variable]):
                    state.true_count += 1
                    state.witness ^= variable
            if state.true_count == 0:
                note_broken(this, clause)
            elif state.true_count == 1:
                this.gains[state.witness] -= state.penalty
            if is_stopped_after(stop, entry.size):
                return False
        for number in range(this.formula.rows.count):
            start_row(this, number)
            if is_stopped_after(stop, this.formula.rows.at(number).size):
                return False
        return True

    void save_increases(Vec[uint32_t]& increases) noexcept nogil:
        for clause in range(this.clause_states.size):
            name = this.formula.clauses[clause].name
            increases.grow(<size_t>name + 1)
            state = &this.clause_states[clause]
            increases[name] = state.penalty // state.increment - 1

    bint step() noexcept nogil:
        return False

    void raise_penalty(uint32_t clause) noexcept nogil:
        cdef ClauseState* state = &this.clause_states[clause]
        state.penalty += state.increment
        add_gain_to_all(this, clause, state.increment)

    void raise_hard_penalties() noexcept nogil:
        for clause in this.broken_hard:
            this.raise_penalty(clause)
        for number in this.broken_rows:
            raise_row_penalty(this, number)

    void list_repairs(Vec[uint32_t]& broken) noexcept nogil:
        cdef uint32_t drawn = random_below(&this.random_state, broken.size + this.broken_rows.size)
        this.repairs.clear()
        if drawn < broken.size:
            entry = this.formula.clauses[broken[drawn]]
            this.repairs.extend(this.formula.lits.data + entry.first, entry.size)
        else:
            row = this.formula.rows.at(this.broken_rows[drawn - broken.size])
            for term in row:
                if holds(this, term.lit):
                    this.repairs.push(negate(term.lit))
            this.stop.ticks += row.size // 4
        this.stop.ticks += 1 + this.repairs.size // 2

    void flip(Var variable) noexcept nogil:
        cdef Lit now_true = literal(variable, not this.values[variable])
        cdef Lit now_false = negate(now_true)
        cdef OccurrenceIndex* index = this.formula.index
        cdef int64_t gain = this.gains[variable]
        this.values[variable] ^= 1
        if this.row_states.size:
            flip_in_rows(this, now_true, 1)
            flip_in_rows(this, now_false, -1)
        this.flips += 1
        this.flipped_at[variable] = this.flips
        this.stop.ticks += (clause_count(index, now_true) + clause_count(index, now_false) + 1) >> 1
        if this.formula.unit_of[now_true] != NONE:
            gain_literal(this, this.formula.unit_of[now_true], variable)
        for clause in clauses_with(index, now_true)[:clause_count(index, now_true)]:
            gain_literal(this, clause, variable)
        if this.formula.unit_of[now_false] != NONE:
            lose_literal(this, this.formula.unit_of[now_false], variable)
        for clause in clauses_with(index, now_false)[:clause_count(index, now_false)]:
            lose_literal(this, clause, variable)
        this.gains[variable] = 0
        add_gain(this, variable, -gain)

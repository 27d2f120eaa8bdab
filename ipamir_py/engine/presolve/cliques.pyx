from ipamir_py.engine.base.arithmetic cimport count_bits, lowest_bit
from ipamir_py.engine.base.bits cimport insert
from ipamir_py.engine.base.constraints cimport Row, Term, row_of, term_of
from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.presolve.occurrences cimport ClauseRef, view_of

cdef enum:
    MOST_NEIGHBOURS = 512
    LONGEST_GIVEN = 64  # members
    LEAST_MEAN_SIZE = 8  # shorter rows do little for the LP, and are slower than their pairs
    TRIAL = 8  # it gives up if one part in so many of its time finds no clique
    SAMPLE = 256  # cliques, after which it gives up if they are that short


cdef inline Stop* stop_of(CliqueMerging* state) noexcept nogil:
    return &state.rows.clauses.context.stop


cdef inline uint32_t words_of(AtMostOne* given) noexcept nogil:
    return max(given.size, 3u)


cdef inline bint is_short_at_most_one(Row row) noexcept nogil:
    return row.bound == 1 and row.relax_lit == NONE and 2 < row.size <= LONGEST_GIVEN


cdef inline uint32_t add_given(CliqueMerging* state, uint32_t origin) noexcept nogil:
    """With the members in `clique`. Returns its words."""
    state.given.push(AtMostOne(state.members.words, state.clique.size, origin, 0, False))
    state.members.add(state.clique.data, state.clique.size)
    state.clique.clear()
    return words_of(&state.given.last())


cdef inline uint64_t list_given(CliqueMerging* state) noexcept nogil:
    """The rows come first, so that none is cut into pairs. Returns the words of all."""
    cdef Rows* rows = state.rows
    cdef Vec[ClauseRef] refs
    cdef uint64_t words = 0
    for number in range(rows.rows.count):
        row = rows.rows.at(number)
        if not rows.is_removed[number] and is_short_at_most_one(row):
            for term in row:
                state.clique.push(term.lit)
            words += add_given(state, number)
    rows.clauses.list_clauses(refs)
    for ref in refs:
        clause = view_of(rows.clauses, ref)
        if clause.size == 2:
            for lit in clause:
                state.clique.push(negate(lit))
            words += add_given(state, ref)
    stop_of(state).ticks += (refs.size + words) // 4
    return words


cdef inline void index_given(CliqueMerging* state) noexcept nogil:
    state.given_with.grow(state.rows.clauses.counts.size)
    state.positions.grow_with(state.given_with.size, NONE)
    for number in range(state.given.size):
        for lit in state.members.at(state.given[number].place):
            state.given_with[lit].push(number)
    stop_of(state).ticks += state.members.words


cdef inline bint list_neighbours(CliqueMerging* state, Lit seed) noexcept nogil:
    """False if there is nothing left to merge."""
    cdef bint has_unmerged = False
    for lit in state.neighbours:
        state.positions[lit] = NONE
    state.neighbours.clear()
    for number in state.given_with[seed]:
        has_unmerged |= not state.given[number].is_merged
        for lit in state.members.at(state.given[number].place):
            if (lit != seed and state.positions[lit] == NONE
                    and state.neighbours.size < MOST_NEIGHBOURS):
                state.positions[lit] = state.neighbours.size
                state.neighbours.push(lit)
        stop_of(state).ticks += state.given[number].size // 2
    return has_unmerged and state.given_with[seed].size > 1


cdef inline uint64_t* conflicts_of(CliqueMerging* state, uint32_t position) noexcept nogil:
    return &state.conflicts[position * state.width]


cdef inline void fill_conflicts(CliqueMerging* state) noexcept nogil:
    cdef uint64_t steps = 0
    state.width = (state.neighbours.size + 63) // 64
    state.conflicts.clear()
    state.conflicts.grow(state.width * state.neighbours.size)
    for position in range(state.neighbours.size):
        bits = conflicts_of(state, position)
        if state.given_with[state.neighbours[position]].size > MOST_NEIGHBOURS:
            continue
        for number in state.given_with[state.neighbours[position]]:
            steps += state.given[number].size
            for lit in state.members.at(state.given[number].place):
                other = state.positions[lit]
                if other != NONE and other != position:
                    insert(bits, other)
    stop_of(state).ticks += state.neighbours.size + steps // 6


cdef inline void take(CliqueMerging* state, uint32_t position) noexcept nogil:
    state.clique.push(state.neighbours[position])
    for word in range(state.width):
        state.candidates[word] &= conflicts_of(state, position)[word]


cdef inline uint32_t best_candidate(CliqueMerging* state) noexcept nogil:
    """The one that leaves the most others, or NONE."""
    cdef uint32_t best = NONE, most = 0, left, position, tried = 0
    cdef uint64_t bits
    for word in range(state.width):
        bits = state.candidates[word]
        while bits:
            position = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            left, tried = 1, tried + 1
            for other in range(state.width):
                left += count_bits(state.candidates[other] & conflicts_of(state, position)[other])
            if left > most:
                best, most = position, left
    stop_of(state).ticks += 1 + tried * state.width // 4
    return best


cdef inline void grow_clique(CliqueMerging* state, Lit seed, AtMostOne* given) noexcept nogil:
    """It stays empty if a member is not among the neighbours."""
    state.clique.clear()
    state.clique.push(seed)
    state.candidates.clear()
    state.candidates.grow_with(state.width, ~0ULL)
    for lit in state.members.at(given.place):
        if lit != seed:
            if state.positions[lit] == NONE:
                state.clique.clear()
                return
            take(state, state.positions[lit])
    position = best_candidate(state)
    while position != NONE:
        take(state, position)
        position = best_candidate(state)


cdef inline void keep_clique(CliqueMerging* state) noexcept nogil:
    cdef AtMostOne* given
    state.cliques.add(state.clique.data, state.clique.size)
    state.saved -= state.clique.size
    for lit in state.clique:
        for number in state.given_with[lit]:
            given = &state.given[number]
            given.shared += 1
            if given.shared == given.size and not given.is_merged:
                given.is_merged = True
                state.saved += words_of(given)
    for lit in state.clique:
        for number in state.given_with[lit]:
            state.given[number].shared = 0
        stop_of(state).ticks += 1 + state.given_with[lit].size // 3


cdef inline bint are_cliques_short(CliqueMerging* state) noexcept nogil:
    return state.rows.clauses.context.options.garbage_slack > 0 and (
        state.cliques.words < (LEAST_MEAN_SIZE + 1ULL) * state.cliques.count)


cdef inline bint must_end(CliqueMerging* state, uint64_t deadline) noexcept nogil:
    return (stop_of(state).ticks >= deadline or user_stopped(stop_of(state))
            or (state.cliques.count >= SAMPLE and are_cliques_short(state)))


cdef inline void merge_around(CliqueMerging* state, Lit seed, uint64_t deadline) noexcept nogil:
    fill_conflicts(state)
    for number in state.given_with[seed]:
        if not (state.given[number].is_merged or must_end(state, deadline)):
            grow_clique(state, seed, &state.given[number])
            if state.clique.size > state.given[number].size:
                keep_clique(state)


cdef inline void replace_given(CliqueMerging* state) noexcept nogil:
    cdef Vec[Term] terms
    for given in state.given:
        if given.is_merged and given.size == 2:
            state.rows.clauses.remove(given.origin)
        elif given.is_merged:
            state.rows.remove(given.origin)
    for clique in state.cliques:
        terms.clear()
        for lit in clique:
            terms.push(term_of(lit, 1))
        state.rows.add(row_of(terms, 1, NONE), NONE)


cdef cppclass CliqueMerging:
    uint64_t run(Rows* rows, uint64_t least_saving, uint64_t ticks) noexcept nogil:
        cdef uint64_t began = rows.clauses.context.stop.ticks, deadline = began + ticks
        this.rows, this.saved = rows, 0
        if list_given(this) < least_saving:
            return 0
        index_given(this)
        for seed in range(this.given_with.size):
            if must_end(this, deadline if this.cliques.count else began + ticks // TRIAL):
                break
            if list_neighbours(this, seed):
                merge_around(this, seed, deadline)
        if this.saved < <int64_t>least_saving or are_cliques_short(this):
            return 0
        replace_given(this)
        return this.saved

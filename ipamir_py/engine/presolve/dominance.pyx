from ipamir_py.engine.base.constraints cimport Row, RowList
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, is_negative, negate, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.presolve.occurrences cimport (
    ClauseRef, can_go_on, clause_at, partner_in, view_of)

cdef enum:
    LONGEST_ROW = 1000  # whose terms are read for each of them


cdef inline Cost cost_of(Dominance* state, Lit lit) noexcept nogil:
    """Over that of its negation."""
    return <Cost>state.problem.weights[lit] - <Cost>state.problem.weights[negate(lit)]


cdef inline Vec[ColumnEntry]* column_of(Dominance* state, Lit lit) noexcept nogil:
    return &state.columns[lit if state.rows.rows.count else 0]


cdef inline bint must_end(Dominance* state) noexcept nogil:
    cdef Stop* stop = &state.clauses.context.stop
    return not can_go_on(state.clauses) or stop.ticks >= state.deadline or user_stopped(stop)


cdef inline void list_columns(Dominance* state) noexcept nogil:
    cdef RowList* rows = &state.rows.rows
    state.columns.clear()
    state.columns.grow(state.marks.size if rows.count else 1)
    state.freed.grow(rows.count)
    for number in range(rows.count):
        if not state.rows.is_removed[number]:
            row = rows.at(number)
            for term in row:
                state.columns[term.lit].push(ColumnEntry(number, term.weight))
            if row.relax_lit != NONE:
                state.columns[negate(row.relax_lit)].push(ColumnEntry(number, INFINITE_COST))
    state.clauses.context.stop.ticks += 2 * state.rows.words


# ---- Repairs ----

cdef inline uint64_t solutions_with(Dominance* state, Lit lit) noexcept nogil:
    return ~state.solutions[var_of(lit)] if is_negative(lit) else state.solutions[var_of(lit)]


cdef inline void falsify(Dominance* state, Lit lit, uint64_t slots) noexcept nogil:
    state.solutions[var_of(lit)] ^= slots & solutions_with(state, lit)
    state.falsified.push(lit)


# ---- A soft literal with one use ----

cdef inline bint try_to_equate(Dominance* state, Lit soft) noexcept nogil:
    cdef Occurrences* clauses = state.clauses
    cdef Lit[2] converse
    if clauses.counts[soft] != 1 or cost_of(state, soft) < 0 or column_of(state, negate(soft)).size:
        return False
    partner = partner_in(clause_at(clauses, clauses.clauses_with(soft)[0][0]), soft)
    if partner == NONE or clauses.is_frozen[var_of(partner)]:  # both would stay
        return False
    falsify(state, soft, solutions_with(state, partner))
    converse[0], converse[1] = negate(soft), negate(partner)
    clauses.add(converse, 2, NONE)
    return True


# ---- A soft literal that another can stand in for ----

cdef inline void list_implied(Dominance* state, Lit lit) noexcept nogil:
    """By one binary clause or one row."""
    cdef Occurrences* clauses = state.clauses
    cdef Row row
    state.implied.clear()
    for ref in clauses.clauses_with(negate(lit))[0]:
        partner = partner_in(clause_at(clauses, ref), negate(lit))
        if partner != NONE:
            state.implied.push(partner)
    for entry in column_of(state, lit)[0]:
        row = state.rows.rows.at(entry.row)
        for index in range(row.size if row.relax_lit == NONE and row.size <= LONGEST_ROW else 0):
            if entry.weight + row.terms[index].weight <= row.bound:
                break
            if row.terms[index].lit != lit:
                state.implied.push(negate(row.terms[index].lit))
    clauses.context.stop.ticks += (clauses.counts[negate(lit)] + column_of(state, lit).size
                                   + state.implied.size // 2)


cdef inline void offer_candidate(Dominance* state, Lit weak, Lit strong) noexcept nogil:
    cdef Occurrences* clauses = state.clauses
    if (clauses.counts[strong] >= clauses.counts[weak] and var_of(strong) != var_of(weak)
            and cost_of(state, strong) <= cost_of(state, weak) and clauses.values[strong] == 0
            and not state.is_assumed[negate(strong)]):
        state.candidates.push(strong)


cdef inline void keep_candidates_in(Dominance* state, ClauseRef ref) noexcept nogil:
    cdef uint32_t kept = 0
    clause = view_of(state.clauses, ref)
    for lit in clause:
        state.marks[lit] = True
    for lit in state.candidates:
        state.candidates[kept] = lit
        kept += state.marks[lit]
    for lit in clause:
        state.marks[lit] = False
    state.clauses.context.stop.ticks += 1 + (clause.size + state.candidates.size) // 4
    state.candidates.truncate(kept)


cdef inline void list_candidates(Dominance* state, Lit weak) noexcept nogil:
    """Each is in all of its clauses. With none, they share a row that needs it, or exclude it."""
    cdef Vec[ClauseRef]* refs = state.clauses.clauses_with(weak)
    cdef uint32_t offered = 0
    state.candidates.clear()
    if refs.size:
        for lit in view_of(state.clauses, refs[0][0]):
            offer_candidate(state, weak, lit)
        offered = clause_at(state.clauses, refs[0][0]).size
    elif column_of(state, negate(weak)).size:
        row = state.rows.rows.at(column_of(state, negate(weak))[0][0].row)
        offered = row.size if row.size <= LONGEST_ROW else 0
        for index in range(offered):
            offer_candidate(state, weak, negate(row.terms[index].lit))
    else:
        list_implied(state, weak)
        for lit in state.implied:
            offer_candidate(state, weak, negate(lit))
        offered = state.implied.size
    state.clauses.context.stop.ticks += offered // 2
    for index in range(1, refs.size):
        if state.candidates.size == 0:
            return
        keep_candidates_in(state, refs[0][index])


cdef inline void set_marks(Dominance* state, Lit weak, bint mark) noexcept nogil:
    """On the literals that are true once it is made false, and on its rows."""
    state.marks[negate(weak)] = mark
    for lit in state.implied:
        state.marks[lit] = mark
    for entry in column_of(state, weak)[0]:
        state.freed[entry.row] = entry.weight * mark
    for entry in column_of(state, negate(weak))[0]:
        state.freed[entry.row] = -entry.weight * mark


cdef inline bint rows_allow_swap(Dominance* state, Lit weak, Lit strong) noexcept nogil:
    cdef uint32_t made_up = 0
    for entry in column_of(state, strong)[0]:
        state.clauses.context.stop.ticks += 1
        if entry.weight > state.freed[entry.row]:
            return False
    for entry in column_of(state, negate(strong))[0]:
        made_up += 0 < -state.freed[entry.row] <= entry.weight
    state.clauses.context.stop.ticks += column_of(state, negate(strong)).size // 2
    return made_up == column_of(state, negate(weak)).size


cdef inline bint clauses_allow_swap(Dominance* state, Lit strong) noexcept nogil:
    for ref in state.clauses.clauses_with(negate(strong))[0]:
        clause = view_of(state.clauses, ref)
        state.clauses.context.stop.ticks += 1 + clause.size // 4
        for lit in clause:
            if state.marks[lit] and lit != negate(strong):
                break
        else:
            return False
    return True


cdef inline bint can_stand_in(Dominance* state, Lit weak, Lit strong) noexcept nogil:
    """If both can be true, the weak one must also be free to go alone."""
    if not state.marks[negate(strong)] and (
            cost_of(state, weak) < 0 or column_of(state, negate(weak)).size):
        return False
    return clauses_allow_swap(state, strong) and rows_allow_swap(state, weak, strong)


cdef inline bint try_to_drop(Dominance* state, Lit weak) noexcept nogil:
    cdef Lit strong = NONE, fact = negate(weak)
    list_candidates(state, weak)
    if state.candidates.size == 0:
        return False
    list_implied(state, weak)
    set_marks(state, weak, True)
    for candidate in state.candidates:
        if must_end(state):
            break
        if can_stand_in(state, weak, candidate):
            strong = candidate
            break
    set_marks(state, weak, False)
    if strong == NONE:
        return False
    falsify(state, negate(strong), solutions_with(state, weak))
    falsify(state, weak, ~0ULL)
    state.clauses.add(&fact, 1, NONE)
    return True


cdef inline bint is_open(Dominance* state, Lit lit) noexcept nogil:
    """It is soft, is still in some constraint, and may become false."""
    cdef Occurrences* clauses = state.clauses
    return (cost_of(state, lit) != 0 and clauses.values[lit] == 0 and not state.is_assumed[lit]
            and clauses.counts[lit] + clauses.counts[negate(lit)] + state.rows.uses[var_of(lit)])


cdef cppclass Dominance:
    void start(Rows* rows, Pool* pool) noexcept nogil:
        this.rows, this.clauses, this.problem = rows, rows.clauses, pool.problem
        this.solutions.copy_from(pool.values)
        this.marks.grow(this.clauses.counts.size)
        this.is_assumed.grow(this.marks.size)
        for lit in this.problem.assumptions:
            this.is_assumed[lit] = True

    void run(uint64_t deadline) noexcept nogil:
        this.deadline = deadline
        list_columns(this)
        for lit in range(this.marks.size):
            this.clauses.context.stop.ticks += 1
            if must_end(this):
                break
            if is_open(this, lit):
                this.steps += try_to_equate(this, lit) or try_to_drop(this, lit)
        this.clauses.propagate()  # only now, so that a long clause is copied once

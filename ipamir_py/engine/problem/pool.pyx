from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.constraints cimport ClauseView, Row
from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, Weight, positive
from ipamir_py.engine.base.stop cimport is_stopped_now, long_step
from ipamir_py.engine.problem.problem cimport WeightChange, constraint_words, has_many_changes

cdef enum:
    # Filling a slot for the first time costs a pass over the variables, so large problems get few.
    VALUES_KEPT = 1 << 21
    MAX_AUDITED = 5000  # words of clauses; beyond that, only drafts that improve are checked


cdef inline uint64_t bit(uint32_t slot) noexcept nogil:
    return 1ULL << slot


cdef inline void add_to_costs(Pool* pool, uint64_t slots, Cost amount) noexcept nogil:
    slots &= pool.feasible | bit(DRAFT)
    while slots:
        pool.costs[lowest_bit(slots)] += amount
        slots &= slots - 1


cdef inline void choose_cheaper_value(Pool* pool, Lit lit) noexcept nogil:
    """A variable in no constraint can take either value in every solution."""
    if pool.problem.weights[lit] >= pool.problem.weights[negate(lit)]:
        lit = negate(lit)
    pool.flip(var_of(lit), ~slots_holding(pool, lit))
    pool.author = NULL


cdef inline void evaluate_afresh(Pool* pool) noexcept nogil:
    cdef uint64_t slots = pool.feasible | bit(DRAFT)
    cdef Weight* weights = pool.problem.weights.data
    cdef Cost cost
    while slots:
        slot = lowest_bit(slots)
        slots &= slots - 1
        cost = 0
        for variable in range(pool.values.size):
            cost += weights[literal(variable, (pool.values[variable] >> slot) & 1)]
        pool.costs[slot] = cost


cdef inline void evaluate_changes(Pool* pool) noexcept nogil:
    cdef Problem* problem = pool.problem
    cdef WeightChange change
    for index in range(problem.first_new_change, problem.changes.size):
        change = problem.changes[index]
        add_to_costs(pool, slots_holding(pool, change.lit),
                     <Cost>problem.weights[change.lit] - <Cost>change.previous)


cdef inline void copy_draft_value(Pool* pool, Var variable, uint32_t slot) noexcept nogil:
    cdef uint64_t word = pool.values[variable]
    pool.values[variable] = (word & ~bit(slot)) | ((word >> DRAFT) << slot)


cdef inline void save_draft(Pool* pool, uint32_t slot) noexcept nogil:
    if pool.journal_cursor[slot] == NONE:
        for variable in range(pool.values.size):
            copy_draft_value(pool, variable, slot)
    else:
        for index in range(pool.journal_cursor[slot], pool.journal.size):
            copy_draft_value(pool, pool.journal[index], slot)
    pool.journal_cursor[slot] = pool.journal.size
    if slot == pool.reported_slot:
        pool.reported_slot = NONE
    pool.costs[slot] = pool.costs[<int>DRAFT]
    pool.feasible |= bit(slot)


cdef inline void forget_journal(Pool* pool) noexcept nogil:
    pool.journal.clear()
    pool.reported_cursor = NONE
    for slot in range(64):
        pool.journal_cursor[slot] = NONE


cdef inline uint64_t slots_satisfying_clause(Pool* pool, ClauseView clause) noexcept nogil:
    cdef uint64_t slots = 0
    for lit in clause:
        slots |= slots_holding(pool, lit)
    return slots


cdef inline uint64_t slots_satisfying_row(Pool* pool, Row row, uint64_t among) noexcept nogil:
    cdef uint64_t unchecked = among
    cdef Cost total
    if row.relax_lit != NONE:
        unchecked &= ~slots_holding(pool, row.relax_lit)
    while unchecked:
        slot = lowest_bit(unchecked)
        unchecked &= unchecked - 1
        total = 0
        for term in row:
            total += term.weight * ((slots_holding(pool, term.lit) >> slot) & 1)
        if total > row.bound:
            among &= ~bit(slot)
    return among


cdef inline uint32_t check_next_clause(Pool* pool) noexcept nogil:
    """Returns the work that it took."""
    clause = pool.problem.clauses.read(&pool.clause_cursor)
    for lit in clause:
        pool.constrained[var_of(lit)] = True
    if clause.size == 1 and pool.problem.is_released(clause.lits[0]):
        pool.released.push(clause.lits[0])
    elif pool.feasible:  # so the first query reads only bytes
        pool.feasible &= slots_satisfying_clause(pool, clause)
    return clause.size + 1


cdef inline uint32_t check_next_row(Pool* pool) noexcept nogil:
    row = pool.problem.rows.at(pool.row_cursor)
    pool.row_cursor += 1
    for term in row:
        pool.constrained[var_of(term.lit)] = True
    if row.relax_lit != NONE:
        pool.constrained[var_of(row.relax_lit)] = True
    pool.feasible = slots_satisfying_row(pool, row, pool.feasible)
    return row.size


cdef cppclass Pool:
    void start(Problem* problem) noexcept nogil:
        this.problem = problem
        this.best = NONE
        this.last_best = NONE
        this.reported_slot = NONE
        this.reported_cursor = NONE

    void cover_new_variables() noexcept nogil:
        this.values.grow(this.problem.variables)
        this.constrained.grow(this.problem.variables)

    void add_variable(bint value) noexcept nogil:
        this.values.push(~0ULL if value else 0ULL)

    void begin_query(uint32_t capacity) noexcept nogil:
        cdef uint64_t usable
        cdef uint32_t slot
        check(this.clause_cursor == this.problem.clauses.words, "new clauses have been checked")
        this.capacity = min(capacity, 1 + VALUES_KEPT // (this.problem.variables + 1))
        this.reevaluate()
        usable = this.feasible
        for lit in this.problem.assumptions:
            usable &= slots_holding(this, lit)
        this.best = NONE
        while usable:
            slot = lowest_bit(usable)
            usable &= usable - 1
            if this.best == NONE or this.costs[slot] < this.costs[this.best]:
                this.best = slot
        this.clock += 2
        if this.best != NONE:
            this.last_useful[this.best] = this.clock
            this.last_best = this.best

    void begin_empty() noexcept nogil:
        this.values.grow(this.problem.variables)
        this.capacity = 1
        this.feasible = 0
        this.best = NONE
        evaluate_afresh(this)

    bint check_new_constraints(Stop* stop) noexcept nogil:
        cdef Problem* problem = this.problem
        cdef uint64_t since_poll = 0
        this.cover_new_variables()
        while this.clause_cursor < problem.clauses.words or this.row_cursor < problem.rows.count:
            if this.clause_cursor < problem.clauses.words:
                since_poll += check_next_clause(this)
            else:
                since_poll += check_next_row(this)
            if stop != NULL and since_poll > long_step(stop):
                if is_stopped_now(stop):
                    return False
                since_poll = 0
        return True

    bint draft_is_feasible() noexcept nogil:
        cdef uint64_t slots = bit(DRAFT)
        if constraint_words(this.problem) > MAX_AUDITED and this.best != NONE and (
                this.costs[<int>DRAFT] >= this.costs[this.best]):
            return True
        for clause in this.problem.clauses:
            slots &= slots_satisfying_clause(this, clause)
        for number in range(this.problem.rows.count):
            slots = slots_satisfying_row(this, this.problem.rows.at(number), slots)
        return slots != 0

    void renumber(Problem* problem, Renumbering* renumbering) noexcept nogil:
        this.problem = problem
        for old in range(renumbering.numbers.size):
            variable = renumbering.numbers[old]
            if variable != NONE:
                this.values[variable] = this.values[old]
                this.constrained[variable] = this.constrained[old]
        this.values.truncate(renumbering.kept)
        this.constrained.truncate(renumbering.kept)
        this.clause_cursor = this.row_cursor = 0
        this.author = NULL
        this.reported_slot = NONE
        forget_journal(this)
        evaluate_afresh(this)

    void reevaluate() noexcept nogil:
        cdef Problem* problem = this.problem
        cdef Lit lit
        if has_many_changes(problem):
            evaluate_afresh(this)
        else:
            evaluate_changes(this)
        while this.released.size:  # the draft follows by its journal, when it is next written
            lit = this.released.pop()
            this.flip(var_of(lit), ~(slots_holding(this, lit) | bit(DRAFT)))
        if not this.feasible:
            return
        for index in range(problem.first_new_change, problem.changes.size):
            lit = problem.changes[index].lit
            if not this.constrained[var_of(lit)]:
                choose_cheaper_value(this, lit)

    void flip(Var variable, uint64_t slots) noexcept nogil:
        cdef Lit lit = positive(variable)
        cdef Cost rise = <Cost>this.problem.weights[lit] - <Cost>this.problem.weights[negate(lit)]
        add_to_costs(this, slots & ~this.values[variable], rise)
        add_to_costs(this, slots & this.values[variable], -rise)
        this.values[variable] ^= slots

    void flip_draft(Var variable) noexcept nogil:
        cdef Lit now_true
        if this.journal.size >= this.values.size:
            forget_journal(this)
        this.journal.push(variable)
        this.values[variable] ^= bit(DRAFT)
        now_true = literal(variable, this.values[variable] >> DRAFT)
        this.costs[<int>DRAFT] += this.problem.weights[now_true]
        this.costs[<int>DRAFT] -= this.problem.weights[negate(now_true)]

    bint keep_draft() noexcept nogil:
        cdef uint32_t slot
        if this.best != NONE and this.costs[<int>DRAFT] >= this.costs[this.best]:
            return False
        slot = this.least_useful_slot()
        save_draft(this, slot)
        # A solution that was only a step towards a better one is the first to make room.
        if this.best != NONE and this.best != slot and this.last_useful[this.best] > this.clock:
            this.last_useful[this.best] = 0
        this.last_useful[slot] = this.clock + 1
        this.best = slot
        this.last_best = slot
        return True

    bint best_changes(Vec[Var]& variables) noexcept nogil:
        cdef uint32_t cursor = this.journal_cursor[this.best]
        cdef uint32_t first = min(cursor, this.reported_cursor)
        cdef bint known = max(cursor, this.reported_cursor) != NONE
        variables.clear()
        if this.best == this.reported_slot:
            return True
        if known:
            variables.extend(this.journal.data + first, max(cursor, this.reported_cursor) - first)
        this.reported_slot = this.best
        this.reported_cursor = cursor
        return known

    uint32_t least_useful_slot() noexcept nogil:
        cdef uint32_t oldest = 0
        for slot in range(this.capacity):
            if not this.feasible & bit(slot):
                return slot
            if this.last_useful[slot] < this.last_useful[oldest]:
                oldest = slot
        return oldest

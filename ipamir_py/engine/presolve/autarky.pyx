from ipamir_py.engine.base.constraints cimport ClauseList, ClauseView, Row
from ipamir_py.engine.base.containers cimport prefetch
from ipamir_py.engine.base.literals cimport NONE, literal, negate, positive
from ipamir_py.engine.base.stop cimport NEVER, is_stopped_after
from ipamir_py.engine.presolve.constraints cimport (
    IS_DERIVED, clause_of, is_row, row_named, words_in)
from ipamir_py.engine.problem.problem cimport VARIABLE_WORDS, constraint_count, size_of
from ipamir_py.engine.problem.reconstruction cimport restore, set_value

cdef enum:
    MOST_MOVES = 16  # each reads the whole clause, so a long one could take quadratic time
    PREFETCHED_WORDS = 32


cdef inline Lit true_lit(Autarky* autarky, Var variable) noexcept nogil:
    return literal(variable, autarky.standings[variable].value)


cdef inline bint stays_true(Standing* standing, Lit lit) noexcept nogil:
    return standing.fate <= FIXED and standing.value != is_negative(lit)


cdef inline uint32_t first_row_watch(Autarky* autarky, Var variable) noexcept nogil:
    return autarky.first_row_watch[variable] if variable < autarky.first_row_watch.size else NONE


cdef inline bint try_to_flip(Autarky* autarky, Lit false_lit) noexcept nogil:
    """A resting variable that is nobody's witness may take any value that costs no more."""
    cdef Var variable = var_of(false_lit)
    cdef Standing* standing = &autarky.standings[variable]
    cdef Weight* weights = autarky.problem.weights.data
    if (standing.fate != RESTING or standing.parked != NONE or standing.is_assumed
            or weights[false_lit] > weights[negate(false_lit)]
            or first_row_watch(autarky, variable) != NONE):
        return False
    autarky.offset -= weights[negate(false_lit)] - weights[false_lit]
    standing.value = not standing.value
    set_value(autarky.solution, variable, standing.value)
    return True


cdef inline void activate_one(Autarky* autarky, Var variable) noexcept nogil:
    autarky.standings[variable].fate = ACTIVE
    autarky.offset -= autarky.problem.weights[true_lit(autarky, variable)]
    autarky.active_size += VARIABLE_WORDS
    autarky.new_variables.push(variable)


cdef inline void activate_component(Autarky* autarky, Var variable) noexcept nogil:
    while not is_active(autarky, variable):
        activate_one(autarky, variable)
        following = autarky.standings[variable].link
        autarky.standings[variable].link = NONE
        variable = following


cdef inline void park_with(Autarky* autarky, ConstraintId id, Var witness) noexcept nogil:
    autarky.next_parked[id] = autarky.standings[witness].parked
    autarky.standings[witness].parked = id


cdef inline void place_clause(Autarky* autarky, ConstraintId id, ClauseView clause) noexcept nogil:
    cdef Standing* standings = autarky.standings.data
    cdef Standing* standing
    cdef uint32_t witness = 0, newest = 0  # a literal plus 1, or 0
    cdef uint32_t fates = 0, true_fates = 0, is_true  # a bit for each fate
    # Of several, the newest variable is the likeliest to be a guard that stays unused. The tests
    # are arithmetic, since branches on them would be mispredicted half of the time.
    for lit in clause:
        standing = &standings[var_of(lit)]
        is_true = standing.value != is_negative(lit)
        fates |= 1u << standing.fate
        true_fates |= is_true << standing.fate
        witness = max(witness, (lit + 1) * (is_true & (standing.fate < FIXED)))
        newest = max(newest, (lit + 1) * ((standing.fate == RESTING) & (standing.parked == NONE)))
    if true_fates & (1u << FIXED):
        return
    if not witness and newest and try_to_flip(autarky, newest - 1):
        witness = newest
    if witness and autarky.moves[id] < MOST_MOVES:
        autarky.moves[id] += 1
        park_with(autarky, id, var_of(witness - 1))
        return
    if fates != 1u << ACTIVE:
        for lit in clause:
            if standings[var_of(lit)].fate != FIXED:
                autarky.activate(var_of(lit))
    autarky.keep_active(id)


cdef inline Cost* slack_of(Autarky* autarky, ConstraintId row) noexcept nogil:
    cdef size_t index = (2 * <size_t>autarky.constraints.places[row]
                         + (autarky.constraints.kinds[row] & IS_DERIVED != 0))
    autarky.slacks.grow(index + 1)
    return &autarky.slacks[index]


cdef inline void watch_term(
    Autarky* autarky, ConstraintId row, Var variable, Weight weight
) noexcept nogil:
    cdef uint32_t watch = autarky.free_row_watch
    if watch == NONE:
        watch = autarky.row_watches.size
        autarky.row_watches.push_blank()
    else:
        autarky.free_row_watch = autarky.row_watches[watch].next
    autarky.first_row_watch.grow_with(variable + 1, NONE)
    autarky.row_watches[watch] = RowWatch(row, autarky.first_row_watch[variable], weight)
    autarky.first_row_watch[variable] = watch


cdef inline void activate_row(Autarky* autarky, ConstraintId id) noexcept nogil:
    cdef Row row = row_named(&autarky.constraints, id)
    for term in row:
        autarky.activate(var_of(term.lit))
    if row.relax_lit != NONE:
        autarky.activate(var_of(row.relax_lit))
    autarky.keep_active(id)


cdef inline void place_row(Autarky* autarky, ConstraintId id) noexcept nogil:
    cdef Standing* standings = autarky.standings.data
    cdef Row row = row_named(&autarky.constraints, id)
    cdef Cost slack = row.bound
    if row.relax_lit != NONE and (stays_true(&standings[var_of(row.relax_lit)], row.relax_lit)
                                  or try_to_flip(autarky, row.relax_lit)):
        if standings[var_of(row.relax_lit)].fate != FIXED:
            autarky.park(id, var_of(row.relax_lit))
        return
    for term in row:
        if not (stays_true(&standings[var_of(term.lit)], negate(term.lit))
                or try_to_flip(autarky, negate(term.lit))):
            slack -= term.weight
    if slack < 0:
        activate_row(autarky, id)
        return
    slack_of(autarky, id)[0] = slack
    for term in row:
        if (stays_true(&standings[var_of(term.lit)], negate(term.lit))
                and standings[var_of(term.lit)].fate != FIXED):
            watch_term(autarky, id, var_of(term.lit), term.weight)


cdef inline void visit_row_watches(Autarky* autarky, Var variable) noexcept nogil:
    cdef Cost* slack
    while first_row_watch(autarky, variable) != NONE:
        number = autarky.first_row_watch[variable]
        watch = autarky.row_watches[number]
        autarky.first_row_watch[variable] = watch.next
        autarky.row_watches[number].next = autarky.free_row_watch
        autarky.free_row_watch = number
        slack = slack_of(autarky, watch.row)
        if slack[0] >= 0:
            slack[0] -= watch.weight
            if slack[0] < 0:
                activate_row(autarky, watch.row)


cdef inline ConstraintId next_displaced(Autarky* autarky) noexcept nogil:
    """A constraint whose witness has become active, or NONE."""
    while autarky.propagated < autarky.new_variables.size:
        variable = autarky.new_variables[autarky.propagated]
        id = autarky.standings[variable].parked
        if id != NONE:
            autarky.standings[variable].parked = autarky.next_parked[id]
            return id
        visit_row_watches(autarky, variable)
        autarky.propagated += 1
    return NONE


cdef inline void prefetch_inputs(Autarky* autarky) noexcept nogil:
    """The standings of the clauses to come. Taking their sizes for literals does no harm."""
    cdef ClauseList* clauses = &autarky.problem.clauses
    cdef const Lit* words
    if (autarky.prefetched > <uint64_t>autarky.constraints.clause_cursor + PREFETCHED_WORDS
            or clauses.words - autarky.prefetched <= PREFETCHED_WORDS):
        return
    words = clauses.at(0).lits + autarky.prefetched
    for index in range(<int>PREFETCHED_WORDS):
        prefetch(autarky.standings.data + var_of(words[index]))
    autarky.prefetched += PREFETCHED_WORDS


cdef inline void cover_constraints(Autarky* autarky) noexcept nogil:
    """With room for the inputs that have yet to come."""
    cdef size_t count = autarky.constraints.kinds.size
    if count > autarky.moves.size:
        count = max(count, <size_t>constraint_count(autarky.problem))
        autarky.next_parked.grow(count)
        autarky.moves.grow(count)


cdef inline uint32_t place_constraint(Autarky* autarky, ConstraintId id) noexcept nogil:
    """Returns its words."""
    cover_constraints(autarky)
    if is_row(&autarky.constraints, id):
        place_row(autarky, id)
        return words_in(&autarky.constraints, id)
    clause = clause_of(&autarky.constraints, id)
    place_clause(autarky, id, clause)
    return clause.size + 1


cdef inline bint is_heading_above(Autarky* autarky, uint64_t largest_size) noexcept nogil:
    """Variables become active before their constraints do, so their share is the earlier sign."""
    return autarky.active_size > largest_size or (
        <double>autarky.new_variables.size * size_of(autarky.problem)
        > <double>largest_size * autarky.problem.variables)


cdef cppclass Autarky:
    void start(Problem* problem, Reconstruction* solution, Statistics* statistics) noexcept nogil:
        this.statistics = statistics
        this.problem = this.constraints.problem = problem
        this.solution = solution
        this.free_row_watch = NONE
        this.add_variables()
        for lit in problem.softs:
            this.offset += problem.weights[lit] * is_negative(lit)
        for lit in problem.softs:
            if is_negative(lit) and problem.weights[lit] > problem.weights[negate(lit)]:
                try_to_flip(this, negate(lit))

    void add_variables() noexcept nogil:
        this.standings.grow_with(this.problem.variables,
                                 Standing(NONE, NONE, RESTING, False, False, False))

    void follow_weights() noexcept nogil:
        cdef Problem* problem = this.problem
        cdef Weight* weights = problem.weights.data
        cdef bint is_upset
        for index in range(problem.first_new_change, problem.changes.size):
            change = problem.changes[index]
            if not is_active(this, var_of(change.lit)) and (
                    change.lit == true_lit(this, var_of(change.lit))):
                this.offset += <Cost>weights[change.lit] - <Cost>change.previous
        for index in range(problem.first_new_change, problem.changes.size):
            change = problem.changes[index]
            fate = this.standings[var_of(change.lit)].fate
            lit = true_lit(this, var_of(change.lit))
            if fate == RESTING:
                is_upset = weights[lit] > weights[negate(lit)] and not try_to_flip(
                    this, negate(lit))
            elif fate == SOLVED:
                is_upset = (weights[change.lit] > change.previous) == (change.lit == lit)
            else:
                is_upset = fate == ELIMINATED
            if is_upset:
                this.activate(var_of(lit))

    void assume(Lit lit) noexcept nogil:
        cdef Standing* standing = &this.standings[var_of(lit)]
        if stays_true(standing, lit) or try_to_flip(this, lit):
            standing.is_assumed = True
        else:
            this.activate(var_of(lit))

    void activate(Var variable) noexcept nogil:
        cdef Standing* standing = &this.standings[variable]
        cdef Lit fact = true_lit(this, variable)
        if standing.fate == ACTIVE:
            return
        if standing.fate == SOLVED:
            activate_component(this, variable)
            return
        if standing.fate == FIXED:
            this.keep_active(this.constraints.derive_clause(&fact, 1))
        elif standing.fate == ELIMINATED:
            standing.was_restored = True
            this.statistics.variables_restored += 1
            restore(this.solution, variable)
        activate_one(this, variable)

    void place(ConstraintId id) noexcept nogil:
        place_constraint(this, id)

    bint propagate(Stop* stop, uint64_t largest_size) noexcept nogil:
        cdef uint64_t size = NEVER
        while True:
            id = next_displaced(this)
            if id == NONE:
                prefetch_inputs(this)
                id = this.constraints.next_input()
            if id == NONE:
                return True
            words = place_constraint(this, id)
            if stop != NULL and is_stopped_after(stop, words):
                return False
            if this.active_size != size and largest_size != NEVER:
                size = this.active_size
                if is_heading_above(this, largest_size):
                    return False

    void let_rest(Var variable) noexcept nogil:
        cdef bint value = is_true_at_rest(this.problem, positive(variable))
        this.standings[variable].is_assumed = False
        this.set_aside(literal(variable, value), RESTING)

    void set_aside(Lit lit, Fate fate) noexcept nogil:
        cdef Standing* standing = &this.standings[var_of(lit)]
        standing.fate, standing.value = fate, not is_negative(lit)
        set_value(this.solution, var_of(lit), standing.value)
        this.offset += this.problem.weights[lit]
        this.active_size -= VARIABLE_WORDS

    void park(ConstraintId id, Var witness) noexcept nogil:
        cover_constraints(this)
        park_with(this, id, witness)

    void keep_active(ConstraintId id) noexcept nogil:
        this.new_constraints.push(id)
        this.active_size += words_in(&this.constraints, id)
        if id < this.moves.size:
            this.moves[id] = 0

from libc.stdint cimport uint64_t

from ipamir_py.engine.base.constraints cimport ClauseView, Row, Term, labelled, row_of, term_of
from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, is_negative, literal, positive, var_of)
from ipamir_py.engine.policy.components cimport Components
from ipamir_py.engine.problem.pool cimport Pool, pool_holds, write_draft
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Certificate, is_settled, keep_going
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.proof.logger cimport replace_in_certificate

cdef enum:
    LONGEST_TURN = 5000000  # ticks
    MOST_SEARCHES = 64  # each takes about a megabyte, however small its part


# ---- Handing edits down ----

cdef inline Part* edited(Split* split, uint32_t number) noexcept nogil:
    split.parts[number].withdraw()
    split.is_written[number] = False
    return split.parts[number]


cdef inline void give_home(Split* split, Var variable, uint32_t number) noexcept nogil:
    cdef Part* part = edited(split, number)
    split.homes[variable] = Home(number, part.problem.new_variable())
    part.origins.push(variable)


cdef inline Lit part_lit(Split* split, Lit lit) noexcept nogil:
    return NONE if lit == NONE else literal(split.homes[var_of(lit)].variable, not is_negative(lit))


cdef inline Part* common_part(Split* split) noexcept nogil:
    """Of `lits`, whose new variables join it. NULL if they are in several."""
    cdef uint32_t number = NONE
    for lit in split.lits:
        number = min(number, split.homes[var_of(lit)].part)
    number = 0 if number == NONE else number
    for lit in split.lits:
        if split.homes[var_of(lit)].part == NONE:
            give_home(split, var_of(lit), number)
        elif split.homes[var_of(lit)].part != number:
            return NULL
    split.query.context.stop.ticks += 2 + split.lits.size
    return edited(split, number)


cdef inline bint hand_down_clause(Split* split, ClauseView clause) noexcept nogil:
    split.lits.clear()
    split.lits.extend(clause.lits, clause.size)
    part = common_part(split)
    if part != NULL:
        for index in range(clause.size):
            split.lits[index] = part_lit(split, clause.lits[index])
        part.problem.add_clause(split.lits.data, clause.size)
    return part != NULL


cdef inline bint hand_down_row(Split* split, Row row) noexcept nogil:
    cdef Vec[Term] terms
    split.lits.clear()
    for term in row:
        split.lits.push(term.lit)
    if row.relax_lit != NONE:
        split.lits.push(row.relax_lit)
    part = common_part(split)
    if part != NULL:
        for term in row:
            terms.push(term_of(part_lit(split, term.lit), term.weight))
        part.problem.rows.add(labelled(row_of(terms, row.bound, part_lit(split, row.relax_lit)),
                                       row.label))
    return part != NULL


cdef inline void hand_down_weights(Split* split) noexcept nogil:
    cdef Problem* problem = split.query.problem
    cdef Lit lit = next_reweighted(&split.weights, problem)
    while lit != NONE:
        number = split.homes[var_of(lit)].part
        if split.parts[number].problem.weights[part_lit(split, lit)] != problem.weights[lit]:
            edited(split, number).problem.set_weight(part_lit(split, lit), problem.weights[lit])
        lit = next_reweighted(&split.weights, problem)


cdef inline void hand_down_assumptions(Split* split) noexcept nogil:
    for lit in split.query.problem.assumptions:
        edited(split, split.homes[var_of(lit)].part).problem.assumptions.push(part_lit(split, lit))


# ---- Solutions and bounds ----

cdef inline void hand_down_solution(Split* split, Part* part) noexcept nogil:
    cdef Pool* pool = &split.query.pool
    cdef uint64_t solutions = split.query.context.statistics.solutions
    split.lits.clear()
    for variable in range(part.origins.size):
        split.lits.push(literal(variable,
                                pool_holds(pool, pool.best, positive(part.origins[variable]))))
    part.query.offer(split.lits)
    split.query.context.statistics.solutions = solutions


cdef inline void write_solution(Query* whole, Part* part) noexcept nogil:
    cdef Pool* pool = &part.query.pool
    for variable in range(part.origins.size):
        write_draft(&whole.pool, literal(part.origins[variable],
                                         pool_holds(pool, pool.best, positive(variable))))
    whole.context.stop.ticks += part.origins.size // 2


cdef inline void offer_solution(Split* split) noexcept nogil:
    if split.without_solution:
        return
    for number in range(split.parts.size):
        if split.query.pool.author != split or not split.is_written[number]:
            write_solution(split.query, split.parts[number])
            split.is_written[number] = True
    split.query.pool.author = split
    split.query.offer_draft()


cdef inline void follow_bound(Split* split, Part* part) noexcept nogil:
    cdef Label former = part.constraint
    if part.bound_constraint() != former:
        split.certificate = replace_in_certificate(&split.query.logger, split.certificate, former,
                                                   part.constraint, 1)


cdef inline void report_bound(Split* split) noexcept nogil:
    split.query.raise_certified_bound(split.lower_bound, Certificate(split.certificate, False))


cdef inline void report_infeasible(Query* whole, Part* part) noexcept nogil:
    whole.infeasible = True
    for lit in part.query.failed:
        whole.failed.push(literal(part.origins[var_of(lit)], not is_negative(lit)))


# ---- Turns ----

cdef inline bint is_solved(Part* part) noexcept nogil:
    return is_settled(&part.query) and not part.query.infeasible


cdef inline void make_room_for_search(Split* split, Part* part) noexcept nogil:
    """A solved part gives way, or else the last, so that the others keep what they have learnt."""
    cdef uint32_t place = 0
    if split.with_search.size < MOST_SEARCHES:
        split.with_search.push(part)
        return
    while place + 1 < MOST_SEARCHES and not is_solved(split.with_search[place]):
        place += 1
    split.with_search[place].drop_search()
    split.with_search[place] = part


cdef inline void search_part(Split* split, Part* part) noexcept nogil:
    """Where searches may not outlive their turns, those grow fast, so that little is repeated."""
    cdef uint64_t least = split.query.context.options.slice_ticks
    if part.search == NULL:
        make_room_for_search(split, part)
    if part.spent >= part.turn_end:
        part.turn_end = part.spent + least + (
            3 * part.spent if split.open_parts.size > MOST_SEARCHES
            else min(part.spent // 4, <uint64_t>LONGEST_TURN))
    part.search_for(min(part.turn_end - part.spent, least + LONGEST_TURN))


cdef inline void take_turn(Split* split, uint32_t number) noexcept nogil:
    cdef Part* part = split.parts[number]
    cdef Cost lower = part.query.lower_bound, upper = part.query.upper_bound
    part.query.has_soft_slice = split.query.has_soft_slice
    if not part.query.infeasible:
        search_part(split, part)
    if part.query.infeasible:
        report_infeasible(split.query, part)
        return
    if part.query.upper_bound < upper:
        split.without_solution -= upper == INFINITE_COST
        split.is_written[number] = False
        offer_solution(split)
    split.lower_bound += part.query.lower_bound - lower
    follow_bound(split, part)
    report_bound(split)


cdef cppclass Split(Search):
    void __dealloc__() noexcept nogil:
        for part in this.parts:
            del part

    bint take_apart(Formula* formula, Query* query) noexcept nogil:
        cdef Components components
        cdef Vec[uint32_t] numbers
        components.batch = NULL
        # The old search is gone already, so a stop must not cost the split as well.
        if components.find(formula, formula.sources, NULL) == 0:
            return False
        Search.start(query)
        this.parts.grow(components.group(numbers))
        this.is_written.grow(this.parts.size)
        for number in range(this.parts.size):
            this.parts[number] = create[Part]()
            this.parts[number].start(query.context, query.problem)
        this.homes.grow(numbers.size)
        for variable in range(numbers.size):
            give_home(this, variable, numbers[variable])
        query.context.statistics.splits += 1
        return this.follow_edits()

    bint follow_edits() noexcept nogil:
        cdef Problem* problem = this.query.problem
        cdef Var first_new = this.homes.size
        this.homes.grow_with(problem.variables, Home(NONE, NONE))
        while this.clause_cursor < problem.clauses.words:
            if not hand_down_clause(this, problem.clauses.read(&this.clause_cursor)):
                return False
        while this.row_cursor < problem.rows.count:
            this.row_cursor += 1
            if not hand_down_row(this, problem.rows.at(this.row_cursor - 1)):
                return False
        for variable in range(first_new, problem.variables):
            if this.homes[variable].part == NONE:
                give_home(this, variable, 0)
        hand_down_weights(this)
        return True

    void begin() noexcept nogil:
        for number in range(this.parts.size):
            if this.parts[number].problem.assumptions.size:
                edited(this, number)
        hand_down_assumptions(this)
        this.open_parts.clear()
        this.lower_bound = this.without_solution = 0
        for number in range(this.parts.size):
            part = this.parts[number]
            part.pose()
            if this.query.upper_bound != INFINITE_COST and not is_settled(&part.query):
                hand_down_solution(this, part)
                this.is_written[number] = False
            if not is_solved(part):
                this.open_parts.push(number)
            this.lower_bound += part.query.lower_bound
            follow_bound(this, part)
            this.without_solution += part.query.upper_bound == INFINITE_COST
        this.query.context.stop.ticks += 4 * this.parts.size
        offer_solution(this)
        report_bound(this)

    void run() noexcept nogil:
        while keep_going(this.query):
            this.next_turn %= this.open_parts.size
            part = this.parts[this.open_parts[this.next_turn]]
            take_turn(this, this.open_parts[this.next_turn])
            if is_solved(part):
                this.open_parts.swap_elements(this.next_turn, this.open_parts.size - 1)
                this.open_parts.pop()
            elif part.spent >= part.turn_end:
                this.next_turn += 1

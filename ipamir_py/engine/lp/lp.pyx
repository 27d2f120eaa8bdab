from libc.math cimport fabs, ilogb, ldexp
from libc.stdio cimport snprintf

from ipamir_py.engine.base.arithmetic cimport common_divisor
from ipamir_py.engine.base.constraints cimport labelled, row_of, term_of, total_weight
from ipamir_py.engine.base.containers cimport Ranked, check, create, ranked
from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.lp.dual_simplex cimport DualSimplex
from ipamir_py.engine.lp.highs_simplex cimport HighsSimplex
from ipamir_py.engine.lp.solver cimport LP_INFEASIBLE, LP_OPTIMAL, LP_STALLED, LP_TOO_LARGE, Entry
from ipamir_py.engine.problem.problem cimport weight_changes

cdef extern from *:
    const double LARGEST_COST "1e6"  # as the solver has it
    const double PERTURBATION "2e-7"  # against ties, on which the dual simplex method stalls


cdef inline void send_cost(Lp* lp, uint32_t column) noexcept nogil:
    cdef double cost = <double>lp.costs[column] * lp.cost_scale
    cdef double noise = PERTURBATION * (1 + (scramble(column + 1) >> 44) / 1048576.0)
    if cost != 0 and scramble(column + 1) & 1:  # so that the errors do not add up
        noise = -noise
    lp.solver.set_cost(column, cost + noise * (min(fabs(cost), 10) + 0.1 * lp.perturbs_zeros))


cdef inline void send_costs(Lp* lp) noexcept nogil:
    for column in range(lp.variables.size):
        send_cost(lp, column)
    lp.context.stop.ticks += 2 * lp.variables.size


cdef inline void send_bounds(Lp* lp, uint32_t column) noexcept nogil:
    cdef int8_t value = lp.fixed[lp.variables[column]]
    lp.solver.set_bounds(column, value > 0, value >= 0)


cdef inline void send_row(Lp* lp, ActiveRow* row) noexcept nogil:
    cdef Vec[Entry] entries
    for term in row.terms:
        entries.push(Entry(var_of(term.lit),
                           term.weight * (-row.scale if is_negative(term.lit) else row.scale)))
    lp.solver.add_row(entries, row.lower * row.scale, row.upper * row.scale)
    lp.context.stop.ticks += 10 + 2 * entries.size


cdef inline void send_column(Lp* lp, uint32_t column) noexcept nogil:
    lp.solver.add_column()
    send_cost(lp, column)
    send_bounds(lp, column)


cdef inline uint32_t column_for(Lp* lp, Var variable) noexcept nogil:
    if lp.columns[variable] == NONE:
        lp.columns[variable] = lp.variables.size
        lp.variables.push(variable)
        lp.costs.push(0)
        send_column(lp, lp.columns[variable])
    return lp.columns[variable]


cdef inline void cover_variables(Lp* lp) noexcept nogil:
    while lp.columns.size < lp.problem.variables:
        lp.columns.push(NONE)
        lp.fixed.push(0)
        lp.is_settled.push(False)
        lp.point.push(0)
        lp.point.push(1)


cdef inline Row without_settled(Lp* lp, Row row, Vec[Term]& terms) noexcept nogil:
    cdef Cost bound = row.bound
    for term in row:
        if not lp.is_settled[var_of(term.lit)]:
            terms.push(term)
        elif lp.point[term.lit] == 1:
            bound -= term.weight
    return row_of(terms, bound, NONE)


cdef inline bint find_highs(Lp* lp) noexcept nogil:
    cdef Context* context = lp.context
    if lp.has_looked_for_highs or context.options.equals("highs", "none"):
        return lp.has_highs
    lp.has_looked_for_highs = True
    lp.has_highs = lp.highs.load(context.options.text("highs"))
    if not (lp.has_highs or context.options.equals("highs", "auto")):
        snprintf(context.error, sizeof(context.error), "option highs: %s",
                 lp.highs.library.problem)
    return lp.has_highs


cdef inline void hand_over_to_highs(Lp* lp) noexcept nogil:
    cdef HighsSimplex* highs
    if not find_highs(lp):
        (<DualSimplex*>lp.solver).most_tight_rows = NONE
        return
    highs = create[HighsSimplex]()
    del lp.solver
    lp.solver = highs
    highs.start(&lp.highs, lp.context)
    for column in range(lp.variables.size):
        send_column(lp, column)
    for number in range(lp.rows.size):
        send_row(lp, &lp.rows[number])


cdef inline void restate(Lp* lp, Row row, ActiveRow* active) noexcept nogil:
    cdef Vec[Ranked] order
    cdef Cost subtracted = 0, added = 0
    cdef Weight heaviest = 1
    cdef Lit turn
    for index in range(row.size):
        order.push(ranked(column_for(lp, var_of(row.terms[index].lit)), index))
    order.sort()
    turn = is_negative(row.terms[order[0].item].lit)
    for entry in order:
        term = row.terms[entry.item]
        lit = literal(entry.key, not is_negative(term.lit)) ^ turn
        active.terms.push(term_of(lit, term.weight))
        active.fingerprint += scramble(scramble(lit + 1) + term.weight)
        heaviest = max(heaviest, term.weight)
        if is_negative(lit):
            subtracted += term.weight
        else:
            added += term.weight
    active.lower = added - row.bound if turn else -subtracted
    active.upper = added if turn else row.bound - subtracted
    active.labels[0 if turn else 1] = row.label
    active.scale, active.norm = 1.0 / heaviest, <double>(added + subtracted)


cdef inline bint are_twins(ActiveRow* first, ActiveRow* second) noexcept nogil:
    if first.terms.size != second.terms.size:
        return False
    for index in range(first.terms.size):
        if (first.terms[index].lit != second.terms[index].lit
                or first.terms[index].weight != second.terms[index].weight):
            return False
    return max(first.lower, second.lower) <= min(first.upper, second.upper)


cdef inline bint tighten(Lp* lp, uint32_t number, ActiveRow* parallel) noexcept nogil:
    cdef ActiveRow* row = &lp.rows[number]
    if parallel.lower <= row.lower and parallel.upper >= row.upper:
        return False
    if parallel.lower > row.lower:
        row.lower, row.labels[0] = parallel.lower, parallel.labels[0]
    if parallel.upper < row.upper:
        row.upper, row.labels[1] = parallel.upper, parallel.labels[1]
    row.idle_solves = 0
    lp.solver.set_row_bounds(number, row.lower * row.scale, row.upper * row.scale)
    return True


cdef inline void note_optimum(Lp* lp) noexcept nogil:
    cdef double value
    for column in range(lp.variables.size):
        lit, value = positive(lp.variables[column]), lp.solver.values[column]
        lp.point[lit], lp.point[negate(lit)] = value, 1 - value
    for number in range(lp.rows.size):
        row = &lp.rows[number]
        row.idle_solves = row.idle_solves + 1 if lp.solver.is_slack(number) else 0
    lp.context.stop.ticks += (lp.variables.size + lp.rows.size) // 4


cdef cppclass Lp:
    void start(Context* context, Problem* problem, Logger logger) noexcept nogil:
        cdef DualSimplex* simplex = create[DualSimplex]()
        this.context, this.problem, this.solver = context, problem, simplex
        this.logger = logger
        this.cost_scale = this.unit = 1
        simplex.start(context, context.options.dense_limit)
        if not context.options.equals("highs", "auto"):  # so that a wrong path shows at once
            find_highs(this)

    void __dealloc__() noexcept nogil:
        del this.solver

    void update_objective() noexcept nogil:
        cdef Problem* problem = this.problem
        cdef double logarithms = 0, count = 0
        cdef Cost cost
        cover_variables(this)
        if this.known_changes == weight_changes(problem):
            return
        this.known_changes = weight_changes(problem)
        for lit in problem.softs:
            if problem.weights[lit] and not this.is_settled[var_of(lit)]:
                column_for(this, var_of(lit))
        this.offset = this.total_cost = this.unit = 0
        for lit in this.settled:
            this.offset += problem.weights[lit]
        for column in range(this.variables.size):
            lit = positive(this.variables[column])
            this.offset += problem.weights[negate(lit)]
            cost = <Cost>problem.weights[lit] - <Cost>problem.weights[negate(lit)]
            this.costs[column] = cost
            cost = max(cost, -cost)
            if cost:
                this.total_cost += cost
                this.unit = common_divisor(<Weight>cost, this.unit)
                logarithms += ilogb(<double>cost)
                count += 1
        this.unit = max(this.unit, 1)
        this.cost_scale = ldexp(1, -<int>(logarithms / max(count, 1)))
        send_costs(this)
        this.context.stop.ticks += 2 * this.variables.size

    bint refine_costs(Cost cutoff) noexcept nogil:
        cdef double gap = this.unit + max(<double>cutoff - objective_of(this), 0)
        cdef double largest = 1
        if cutoff == INFINITE_COST or gap * this.cost_scale > 0.01:
            return False
        for cost in this.costs:
            largest = max(largest, fabs(<double>cost))
        if 16 * largest * this.cost_scale > LARGEST_COST:
            return False
        this.cost_scale = min(1 / gap, LARGEST_COST / largest)
        send_costs(this)
        return True

    void settle(Lit lit) noexcept nogil:
        cover_variables(this)
        this.settled.push(lit)
        this.is_settled[var_of(lit)] = True
        this.fix(var_of(lit), -1 if is_negative(lit) else 1)

    void fix(Var variable, int8_t value) noexcept nogil:
        this.fixed[variable] = value
        if this.columns[variable] != NONE:
            send_bounds(this, this.columns[variable])
        else:
            this.point[literal(variable, True)] = value > 0
            this.point[literal(variable, False)] = value <= 0

    bint add_row(Row row, bint is_cut) noexcept nogil:
        cdef ActiveRow* added
        cdef Vec[Term] rest
        cdef Row whole = row
        check(row.relax_lit == NONE, "a row of the LP is linear")
        if this.settled.size:
            row = without_settled(this, row, rest)
        if not 0 <= row.bound < total_weight(row):
            return False
        added = this.rows.push_blank()
        added.is_cut = is_cut
        restate(this, labelled(row, justified(this, whole).label), added)
        this.context.stop.ticks += 4 * row.size
        number = this.by_fingerprint.first(added.fingerprint)
        while number != NONE:
            if are_twins(&this.rows[number], added):
                is_tighter = tighten(this, number, added)
                this.rows.truncate(this.rows.size - 1)
                return is_tighter
            number = this.by_fingerprint.next(number)
        this.by_fingerprint.add(added.fingerprint)
        send_row(this, added)
        return True

    Row read_row(uint32_t number, bint is_upper, Vec[Term]& terms) noexcept nogil:
        cdef ActiveRow* row = &this.rows[number]
        cdef Cost bound = row.upper if is_upper else -row.lower
        terms.clear()
        for term in row.terms:
            lit = problem_lit(this, term.lit if is_upper else negate(term.lit))
            terms.push(term_of(lit, term.weight))
            if is_negative(lit):
                bound += term.weight
        return labelled(row_of(terms, bound, NONE), row.labels[is_upper])

    void pin_tight_rows() noexcept nogil:
        for number in range(this.rows.size):
            this.rows[number].is_pinned = not this.solver.is_slack(number)

    void remove_idle_rows(uint32_t patience, bint only_cuts) noexcept nogil:
        cdef Vec[uint8_t] is_doomed
        cdef uint32_t kept = 0
        for number in range(this.rows.size):
            row = &this.rows[number]
            is_doomed.push(row.idle_solves > patience
                           and (row.is_cut if only_cuts else not row.is_pinned)
                           and row.lower != row.upper)
            if not is_doomed.last():
                this.rows.swap_elements(kept, number)
                kept += 1
        if kept < this.rows.size:
            this.rows.truncate(kept)
            this.solver.remove_rows(is_doomed)
            this.by_fingerprint.clear()
            for number in range(kept):
                this.by_fingerprint.add(this.rows[number].fingerprint)

    LpStatus solve(Cost cutoff) noexcept nogil:
        cdef double limit = solver_limit(this, cutoff)
        cdef LpStatus status = this.solver.solve(limit)
        if status == LP_STALLED:
            this.perturbs_zeros = True
            send_costs(this)
            status = this.solver.solve(limit)
        if status == LP_TOO_LARGE:
            hand_over_to_highs(this)
            status = this.solver.solve(limit)
        this.context.statistics.linear_programs += status <= LP_INFEASIBLE
        if status == LP_OPTIMAL:
            note_optimum(this)
        return status

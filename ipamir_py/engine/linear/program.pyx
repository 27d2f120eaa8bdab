from ipamir_py.engine.base.literals cimport NONE, is_negative, negate, var_of


cdef inline bint enforce(Program* program, Row* row) noexcept nogil:
    if row.slack < 0:
        return False
    if row.slack < row.heaviest and row.missing > 0:
        program.stop.ticks += (row.end - row.start) // 8
        for place in range(row.start, row.end):
            term = program.terms[place]
            if term.weight > row.slack and program.values[term.item] == 0:
                program.assign(term.item)
    return True


cdef inline void account(Program* program, Lit lit, int32_t sign) noexcept nogil:
    """Enters the literal in the rows and the cost, or with sign -1 takes it out."""
    cdef uint32_t* starts = program.column_starts.data
    for place in range(starts[lit], starts[lit + 1]):
        program.rows[program.columns[place].item].missing -= sign * program.columns[place].weight
    for place in range(starts[negate(lit)], starts[negate(lit) + 1]):
        program.rows[program.columns[place].item].slack -= sign * program.columns[place].weight
    if not is_negative(lit):
        program.paid += sign * <Cost>program.costs[var_of(lit)]
    program.stop.ticks += 1 + (starts[(lit | 1u) + 1] - starts[lit & ~1u]) // 4


cdef inline void index_columns(Program* program) noexcept nogil:
    cdef Row* row
    program.column_starts.clear()
    program.column_starts.grow(2 * program.costs.size + 2)
    for term in program.terms:
        program.column_starts[term.item + 2] += 1
    for lit in range(1, program.column_starts.size):
        program.column_starts[lit] += program.column_starts[lit - 1]
    program.columns.grow(program.terms.size)
    for number in range(program.rows.size):
        row = &program.rows[number]
        row.missing, row.slack = row.demand, -row.demand
        for place in range(row.start, row.end):
            term = program.terms[place]
            program.columns[program.column_starts[term.item + 1]] = Term(number, term.weight)
            program.column_starts[term.item + 1] += 1
            row.slack += term.weight
            row.heaviest = max(row.heaviest, term.weight)
    program.stop.ticks += program.terms.size + program.costs.size


cdef cppclass Program:
    void reset(Problem* problem, Stop* stop) noexcept nogil:
        this.problem = problem
        this.stop = stop
        for lit in this.outer_lits:
            this.inner_lits[var_of(lit)] = NONE
        this.inner_lits.grow_with(problem.variables, NONE)
        this.outer_lits.clear()
        this.costs.clear()
        this.rows.clear()
        this.terms.clear()
        this.least_cost = this.greatest_cost = 0
        for lit in problem.softs:
            if problem.weights[lit]:
                this.translate(lit)
        stop.ticks += problem.softs.size

    Lit translate(Lit outer) noexcept nogil:
        cdef Weight* weights = this.problem.weights.data
        cdef Lit dear
        if this.inner_lits[var_of(outer)] == NONE:
            dear = positive(var_of(outer))
            if weights[negate(dear)] > weights[dear]:
                dear = negate(dear)
            this.outer_lits.push(dear)
            this.inner_lits[var_of(outer)] = positive(this.costs.size) | (dear & 1u)
            this.costs.push(weights[dear] - weights[negate(dear)])
            this.least_cost += weights[negate(dear)]
            this.greatest_cost += weights[dear]
        return this.inner_lits[var_of(outer)] ^ (outer & 1u)

    void add_term(Lit lit, int32_t weight) noexcept nogil:
        this.terms.push(Term(lit, weight))

    void end_row(int32_t demand) noexcept nogil:
        cdef uint32_t start = this.rows.last().end if this.rows.size else 0
        this.rows.push(Row(start, this.terms.size, demand, 0, 0, 0))

    bint connect() noexcept nogil:
        index_columns(this)
        this.values.clear()
        this.values.grow(2 * this.costs.size)
        this.trail.clear()
        this.propagated = 0
        this.paid = this.least_cost
        for number in range(this.rows.size):
            if not enforce(this, &this.rows[number]):
                return False
        return this.propagate()

    void assign(Lit lit) noexcept nogil:
        this.trail.push(lit)
        this.values[lit] = 1
        this.values[negate(lit)] = -1
        account(this, lit, 1)

    bint propagate() noexcept nogil:
        cdef Lit lost
        while this.propagated < this.trail.size:
            lost = negate(this.trail[this.propagated])
            this.propagated += 1
            for place in range(this.column_starts[lost], this.column_starts[lost + 1]):
                if not enforce(this, &this.rows[this.columns[place].item]):
                    return False
        return True

    void undo(uint32_t trail_size) noexcept nogil:
        cdef Lit lit
        while this.trail.size > trail_size:
            lit = this.trail.pop()
            this.values[lit] = this.values[negate(lit)] = 0
            account(this, lit, -1)
        this.propagated = trail_size

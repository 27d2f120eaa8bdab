from ipamir_py.engine.base.constraints cimport ClauseView, Row, row_of
from ipamir_py.engine.base.literals cimport NONE, Lit, literal, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, is_stopped_after
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint


cdef inline Lit renamed(Vec[Var]& numbers, Lit lit) noexcept nogil:
    return positive(numbers[var_of(lit)]) | (lit & 1u)


cdef inline bint is_satisfied(ClauseView clause, const int8_t* values) noexcept nogil:
    for lit in clause:
        if values[lit] > 0:
            return True
    return False


cdef inline void add_rest_of_row(
    Problem* problem, Row row, const int8_t* values, Vec[Var]& numbers
) noexcept nogil:
    cdef PbConstraint rest
    cdef Vec[Lit] lits
    cdef Lit relax_lit = rest.restrict_row(row, values)
    for clause in rest.clauses:
        lits.clear()
        for lit in clause:
            lits.push(renamed(numbers, lit))
        problem.add_clause(lits.data, lits.size)
    for index in range(rest.terms.size):
        rest.terms[index].lit = renamed(numbers, rest.terms[index].lit)
    if rest.terms.size:
        problem.rows.add(row_of(rest.terms, rest.bound,
                                NONE if relax_lit == NONE else renamed(numbers, relax_lit)))


cdef cppclass Subproblem:
    void __dealloc__() noexcept nogil:
        del this.search

    bint extract(Query* whole, const int8_t* values, Vec[Var]& order) noexcept nogil:
        cdef Problem* source = whole.problem
        cdef Stop* stop = &whole.context.stop
        cdef Vec[Var] numbers
        cdef Vec[Lit] lits
        numbers.grow(source.variables)
        for variable in order:
            lit = positive(variable)
            if values[lit]:
                this.fixed_cost += source.weights[literal(variable, values[lit] > 0)]
                continue
            numbers[variable] = this.problem.new_variable()
            this.origins.push(variable)
            this.problem.set_weight(renamed(numbers, lit), source.weights[lit])
            this.problem.set_weight(renamed(numbers, negate(lit)), source.weights[negate(lit)])
        for clause in source.clauses:
            if not is_satisfied(clause, values):
                lits.clear()
                for lit in clause:
                    if values[lit] == 0:
                        lits.push(renamed(numbers, lit))
                this.problem.add_clause(lits.data, lits.size)
            if is_stopped_after(stop, clause.size // 4):
                return False
        for number in range(source.rows.count):
            add_rest_of_row(&this.problem, source.rows.at(number), values, numbers)
            if is_stopped_after(stop, source.rows.at(number).size):
                return False
        stop.ticks += source.variables + source.clauses.words // 4 + source.rows.term_count // 2
        this.query.start(whole.context, &this.problem)
        this.query.shares_lemmas = True
        if not this.query.pool.check_new_constraints(stop):
            return False
        this.query.begin()
        return True

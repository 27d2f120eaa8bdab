from ipamir_py.engine.base.literals cimport NONE, negate, var_of


cdef cppclass Selectors:
    void find(Problem* problem) noexcept nogil:
        this.problem = problem
        this.uses.grow(problem.variables)
        for clause in problem.clauses:
            for lit in clause:
                this.uses[var_of(lit)] += this.uses[var_of(lit)] < 2
        for number in range(problem.rows.count):
            row = problem.rows.at(number)
            for term in row:
                this.uses[var_of(term.lit)] = 2
            if row.relax_lit != NONE:
                this.uses[var_of(row.relax_lit)] = 2

    bint has(Lit lit) noexcept nogil:
        return (this.uses[var_of(lit)] == 1 and this.problem.weights[lit] != 0
                and this.problem.weights[negate(lit)] == 0)

    Lit first_among(const Lit* lits, uint32_t size) noexcept nogil:
        for index in range(size):
            if this.has(lits[index]):
                return lits[index]
        return NONE

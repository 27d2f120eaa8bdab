from ipamir_py.engine.base.literals cimport NONE, negate
from ipamir_py.engine.base.stop cimport is_stopped_after


cdef inline bint list_literals(Incidence* incidence, Problem* problem, Stop* stop) noexcept nogil:
    for clause in problem.clauses:
        incidence.first_lit.push(incidence.lits.size)
        incidence.lits.extend(clause.lits, clause.size)
        for lit in clause:
            incidence.pull[negate(lit)] += 4.0 / clause.size / clause.size
        if is_stopped_after(stop, clause.size):
            return False
    for number in range(problem.rows.count):
        row = problem.rows.at(number)
        incidence.first_lit.push(incidence.lits.size)
        for term in row:
            incidence.lits.push(negate(term.lit))
            incidence.pull[term.lit] += <double>term.weight * row.size / <double>(row.bound + 1)
        if row.relax_lit != NONE:
            incidence.lits.push(row.relax_lit)
        if is_stopped_after(stop, row.size):
            return False
    incidence.first_lit.push(incidence.lits.size)
    return True


cdef cppclass Incidence:
    bint build(Problem* problem, Stop* stop) noexcept nogil:
        this.clause_count = problem.clauses.count
        this.first_lit.clear()
        this.lits.clear()
        this.first_use.clear()
        this.pull.clear()
        this.first_use.grow(2 * problem.variables + 1)
        this.pull.grow(2 * problem.variables)
        if not list_literals(this, problem, stop):
            return False
        for lit in this.lits:
            this.first_use[lit] += 1
        for lit in range(2 * problem.variables):
            this.first_use[lit + 1] += this.first_use[lit]
        this.uses.grow(this.lits.size)
        for constraint in range(this.first_lit.size - 1):
            for index in range(this.first_lit[constraint], this.first_lit[constraint + 1]):
                this.first_use[this.lits[index]] -= 1
                this.uses[this.first_use[this.lits[index]]] = constraint
            if is_stopped_after(stop, this.first_lit[constraint + 1] - this.first_lit[constraint]):
                return False
        stop.ticks += 2 * this.lits.size
        return True

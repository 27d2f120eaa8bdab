from ipamir_py.engine.base.constraints cimport ClauseView, Row, row_of
from ipamir_py.engine.base.literals cimport NONE, negate, positive, var_of
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.problem.problem cimport constraint_count
from ipamir_py.engine.structure.occurrences cimport clause_count, clauses_with, numbered_clause


cdef inline Lit renamed(Extractor* extractor, Lit lit) noexcept nogil:
    """Its variable joins the target, if it is new."""
    cdef Subproblem* target = extractor.target
    if extractor.numbers[var_of(lit)] == NONE:
        extractor.numbers[var_of(lit)] = target.problem.new_variable()
        target.origins.push(var_of(lit))
    return positive(extractor.numbers[var_of(lit)]) | (lit & 1u)


cdef inline bint is_unread(Extractor* extractor, uint32_t constraint) noexcept nogil:
    """And marks it."""
    if extractor.is_read[constraint]:
        return False
    extractor.is_read[constraint] = True
    extractor.read.push(constraint)
    return True


cdef inline void copy_clause(Extractor* extractor, ClauseView clause) noexcept nogil:
    for lit in clause:
        if extractor.values[lit] > 0:
            return
    extractor.lits.clear()
    for lit in clause:
        if extractor.values[lit] == 0:
            extractor.lits.push(renamed(extractor, lit))
    extractor.target.problem.add_clause(extractor.lits.data, extractor.lits.size)


cdef inline void copy_row(Extractor* extractor, Row row) noexcept nogil:
    cdef PbConstraint rest
    cdef Lit relax_lit = rest.restrict_row(row, extractor.values)
    for clause in rest.clauses:
        copy_clause(extractor, clause)
    if rest.terms.size == 0:
        return
    for index in range(rest.terms.size):
        rest.terms[index].lit = renamed(extractor, rest.terms[index].lit)
    if relax_lit != NONE:
        relax_lit = renamed(extractor, relax_lit)
    extractor.target.problem.rows.add(row_of(rest.terms, rest.bound, relax_lit))


cdef inline void copy_constraints_with(Extractor* extractor, Lit lit, Stop* stop) noexcept nogil:
    cdef OccurrenceIndex* index = extractor.index
    extractor.target.problem.set_weight(renamed(extractor, lit), index.problem.weights[lit])
    stop.ticks += 4 + clause_count(index, lit)
    for number in clauses_with(index, lit)[:clause_count(index, lit)]:
        if is_unread(extractor, number):
            copy_clause(extractor, numbered_clause(index, number))
            stop.ticks += 3 + numbered_clause(index, number).size // 8
    for position in range(index.rows_with[lit].size if index.rows_with.size else 0):
        number = index.rows_with[lit][position].row
        if is_unread(extractor, index.places.size + number):
            copy_row(extractor, index.problem.rows.at(number))
            stop.ticks += 20 + index.problem.rows.at(number).size // 4


cdef cppclass Subproblem:
    void __dealloc__() noexcept nogil:
        del this.search


cdef cppclass Extractor:
    bint extract(Vec[Var]& seeds, Subproblem* target, Stop* stop) noexcept nogil:
        cdef uint32_t done = 0
        this.target = target
        this.numbers.grow_with(this.index.problem.variables, NONE)
        this.is_read.grow(constraint_count(this.index.problem))
        for variable in seeds:
            if this.values[positive(variable)] == 0:
                renamed(this, positive(variable))
        while done < target.origins.size and not user_stopped(stop):
            lit = positive(target.origins[done])
            copy_constraints_with(this, lit, stop)
            copy_constraints_with(this, negate(lit), stop)
            done += 1
        stop.ticks += 4 * target.problem.rows.term_count
        for variable in target.origins:
            this.numbers[variable] = NONE
        while this.read.size:
            this.is_read[this.read.pop()] = False
        return done == target.origins.size

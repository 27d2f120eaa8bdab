from ipamir_py.engine.base.constraints cimport Term, term_of
from ipamir_py.engine.base.containers cimport limit_reached
from ipamir_py.engine.base.literals cimport MAX_VARIABLES, NONE
from ipamir_py.engine.problem.renumbering cimport renumbered

cdef enum:
    LISTED_AS_SOFT = 1
    CHANGED = 2
    RELEASED = 4


cdef inline void take_objective(
    Problem* problem, Problem* other, Renumbering* renumbering
) noexcept nogil:
    cdef Vec[Term] objective
    for lit in other.softs:
        if other.weights[lit] and renumbered(renumbering, lit) != NONE:
            objective.push(term_of(renumbered(renumbering, lit), other.weights[lit]))
    problem.softs.release()
    problem.weights.release()
    problem.flags.release()
    problem.changes.release()
    problem.variables = problem.soft_count = 0
    problem.first_new_change = problem.forgotten_changes = 0
    for _ in range(renumbering.kept):
        problem.new_variable()
    for term in objective:
        problem.set_weight(term.lit, term.weight)
    problem.accept_changes()


cdef inline void drop_analyses(Problem* problem) noexcept nogil:
    problem.occurrences.clear()
    problem.structure.clear()


cdef cppclass Problem(ClauseSink):
    Var new_variable() noexcept nogil:
        if this.variables == MAX_VARIABLES:
            limit_reached("over the limit of 2^30 variables in use, hidden ones included")
        this.weights.grow(2 * <size_t>this.variables + 2)
        this.flags.grow(this.weights.size)
        this.variables += 1
        return this.variables - 1

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.clauses.add(lits, size)

    void release(Lit lit) noexcept nogil:
        this.flags[lit] |= RELEASED
        this.clauses.add(&lit, 1)

    bint is_released(Lit lit) noexcept nogil:
        return this.flags[lit] & RELEASED

    void set_weight(Lit lit, Weight weight) noexcept nogil:
        if weight == this.weights[lit]:
            return
        if not this.flags[lit] & LISTED_AS_SOFT:
            this.softs.push(lit)
        if not this.flags[lit] & CHANGED:
            this.changes.push(WeightChange(lit, this.weights[lit]))
        this.flags[lit] |= LISTED_AS_SOFT | CHANGED
        this.soft_count += (weight != 0) - (this.weights[lit] != 0)
        this.weights[lit] = weight

    void reweighted_since(uint64_t* cursor, Vec[Lit]& lits) noexcept nogil:
        if cursor[0] < this.forgotten_changes:
            lits.copy_from(this.softs)
        else:
            lits.clear()
            for index in range(cursor[0] - this.forgotten_changes, this.changes.size):
                lits.push(this.changes[index].lit)
        cursor[0] = weight_changes(this)

    void end_query() noexcept nogil:
        this.assumptions.clear()
        this.accept_changes()

    void accept_changes() noexcept nogil:
        if has_many_changes(this):
            for lit in range(this.flags.size):
                this.flags[lit] &= ~CHANGED
        else:
            for index in range(this.first_new_change, this.changes.size):
                this.flags[this.changes[index].lit] &= ~CHANGED
        # A reader this far behind does as well to read every soft literal.
        if this.changes.size >= this.softs.size:
            this.forgotten_changes += this.changes.size
            this.changes.release()
        this.first_new_change = this.changes.size

    void copy_from(Problem* other) noexcept nogil:
        for _ in range(other.variables):
            this.new_variable()
        this.clauses.copy_from(other.clauses)
        this.rows.copy_from(other.rows)
        for lit in other.softs:
            this.set_weight(lit, other.weights[lit])

    void restart_from(Problem* other, Renumbering* renumbering) noexcept nogil:
        cdef ClauseList no_clauses
        cdef RowList no_rows
        drop_analyses(this)
        drop_analyses(other)
        this.clauses.swap(no_clauses)
        this.rows.swap(no_rows)
        take_objective(this, other, renumbering)

    void renumber(Renumbering* renumbering) noexcept nogil:
        drop_analyses(this)
        renumbering.apply_to_clauses(this.clauses)
        renumbering.apply_to_rows(this.rows)
        renumbering.apply_to_lits(this.assumptions)
        take_objective(this, this, renumbering)

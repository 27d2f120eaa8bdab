from ipamir_py.engine.base.containers cimport limit_reached
from ipamir_py.engine.base.literals cimport MAX_VARIABLES, var_of

cdef enum:
    LISTED_AS_SOFT = 1
    CHANGED = 2


cdef cppclass Problem(ClauseSink):
    Var new_variable() noexcept nogil:
        if this.variables == MAX_VARIABLES:
            limit_reached("over the limit of 2^30 variables in use, hidden ones included")
        for _ in range(2):
            this.weights.push(0)
            this.flags.push(0)
        this.variables += 1
        return this.variables - 1

    void add_clause(const Lit* lits, uint32_t size) noexcept nogil:
        this.clauses.reserve(<size_t>this.clauses.size + size + 1)
        this.clauses.push_reserved(size)
        for index in range(size):
            this.clauses.push_reserved(lits[index])
        this.clause_count += 1

    void set_weight(Lit lit, Weight weight) noexcept nogil:
        if weight == this.weights[lit]:
            return
        if not this.flags[lit] & LISTED_AS_SOFT:
            this.softs.push(lit)
        if not this.flags[lit] & CHANGED:
            this.changes.push(WeightChange(lit, this.weights[lit]))
        this.flags[lit] = LISTED_AS_SOFT | CHANGED
        this.weights[lit] = weight

    void reweighted_since(uint64_t* cursor, Vec[Lit]& lits) noexcept nogil:
        if cursor[0] < this.forgotten_changes:
            lits.copy_from(this.softs)
        else:
            lits.clear()
            for index in range(cursor[0] - this.forgotten_changes, this.changes.size):
                lits.push(this.changes[index].lit)
        cursor[0] = weight_changes(this)

    void count_uses(Vec[uint8_t]& uses) noexcept nogil:
        cdef Lit* clause = this.clauses.data
        uses.grow(this.variables)
        while clause != this.clauses.end():
            for index in range(1, clause[0] + 1):
                uses[var_of(clause[index])] += uses[var_of(clause[index])] < 2
            clause += clause[0] + 1

    void end_query() noexcept nogil:
        this.assumptions.clear()
        if has_many_changes(this):
            for lit in range(this.flags.size):
                this.flags[lit] &= LISTED_AS_SOFT
        else:
            for index in range(this.first_new_change, this.changes.size):
                this.flags[this.changes[index].lit] = LISTED_AS_SOFT
        # A reader this far behind does as well to read every soft literal.
        if this.changes.size >= this.softs.size:
            this.forgotten_changes += this.changes.size
            this.changes.release()
        this.first_new_change = this.changes.size

from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.literals cimport NONE, Lit, negate, positive
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.methods.compile.formula cimport (
    clauses_of, close_clauses, is_assigned, is_weighted, shrink)
from ipamir_py.engine.structure.occurrences cimport numbered_clause

# How far `has_no_resolvent` looks. The definition of a gate stays within these.
cdef enum:
    MOST_RESOLVENTS = 16
    LONGEST_CLAUSE = 16


cdef inline ClauseView clause_at(Formula* formula, uint32_t clause) noexcept nogil:
    """With its false literals."""
    return numbered_clause(formula.index, clause)


cdef inline bint clashes_with_marked(Splitter* splitter, ClauseView lits) noexcept nogil:
    if lits.size > LONGEST_CLAUSE:
        return False
    splitter.formula.work += lits.size
    for lit in lits:
        if splitter.marked[negate(lit)]:
            return True
    return False


cdef inline bint is_blocked(Splitter* splitter, ClauseView lits, Lit pivot) noexcept nogil:
    """Whether every resolvent of the clause on `pivot` is a tautology."""
    cdef Formula* formula = splitter.formula
    cdef bint blocked = True
    if lits.size > LONGEST_CLAUSE:
        return False
    for lit in lits:
        splitter.marked[lit] = True
    splitter.marked[pivot] = False
    splitter.marked[negate(pivot)] = False
    for other in clauses_of(formula, negate(pivot))[:formula.lists[negate(pivot)].live]:
        if not clashes_with_marked(splitter, clause_at(formula, other)):
            blocked = False
            break
    for lit in lits:
        splitter.marked[lit] = False
    formula.work += 2 * lits.size + 4
    return blocked


cdef inline bint has_no_resolvent(Splitter* splitter, Lit pivot) noexcept nogil:
    """True of a gate whose output nothing reads: one of its values always suits."""
    cdef Formula* formula = splitter.formula
    for clause in clauses_of(formula, pivot)[:formula.lists[pivot].live]:
        if not is_blocked(splitter, clause_at(formula, clause), pivot):
            return False
    return True


cdef inline bint comes_free(Splitter* splitter, Var variable) noexcept nogil:
    cdef Formula* formula = splitter.formula
    cdef Lit lit = positive(variable)
    cdef uint64_t positives = shrink(formula, lit)
    cdef uint64_t negatives = shrink(formula, negate(lit))
    if negatives == 0 and not formula.weighted[lit]:
        return True
    if positives == 0 and not formula.weighted[negate(lit)]:
        return True
    if is_weighted(formula, variable) or positives * negatives > MOST_RESOLVENTS:
        return False
    return has_no_resolvent(splitter, lit if positives < negatives else negate(lit))


cdef inline Var leader_of(Var* leaders, Var variable) noexcept nogil:
    while leaders[variable] != variable:
        leaders[variable] = leaders[leaders[variable]]
        variable = leaders[variable]
    return variable


cdef inline void connect(Splitter* splitter, Var variable) noexcept nogil:
    """Joins it to the earlier variables that it shares a clause with."""
    cdef Formula* formula = splitter.formula
    cdef Var* leaders = splitter.leaders.data
    cdef Var* owners = splitter.owners.data
    cdef Var leader = variable
    cdef Var other
    leaders[variable] = variable
    splitter.labels[variable] = NONE
    for lit in range(positive(variable), positive(variable + 1)):
        for clause in clauses_of(formula, lit)[:formula.lists[lit].live]:
            if owners[clause] == NONE:
                owners[clause] = variable
                splitter.owned.push_reserved(clause)
            else:
                other = leader_of(leaders, owners[clause])
                leaders[max(leader, other)] = min(leader, other)
                leader = min(leader, other)
        formula.work += 2 * formula.lists[lit].live + 4


cdef inline Component* component_of(Splitter* splitter, Var variable) noexcept nogil:
    cdef Var leader = leader_of(splitter.leaders.data, variable)
    if splitter.labels[leader] == NONE:
        splitter.labels[leader] = splitter.components.size
        splitter.components.push_blank()
    return &splitter.components[splitter.labels[leader]]


cdef inline void lay_out_variables(Splitter* splitter, uint32_t first_new) noexcept nogil:
    cdef uint32_t end = splitter.variables.size
    cdef Component* component
    for index in range(first_new, splitter.components.size):
        component = &splitter.components[index]
        component.first = end
        end += component.size
        component.size = 0
    splitter.variables.grow(end)
    for variable in splitter.remaining:
        component = component_of(splitter, variable)
        splitter.variables[component.first + component.size] = variable
        component.size += 1


cdef cppclass Splitter:
    void start(Formula* formula) noexcept nogil:
        cdef uint32_t variable_count = formula.values.size // 2
        this.formula = formula
        this.leaders.grow(variable_count)
        this.labels.grow(variable_count)
        this.marked.grow(2 * variable_count)
        this.owners.grow_with(formula.states.size, NONE)
        this.owned.reserve(formula.states.size)
        this.components.push_blank().size = variable_count
        for variable in range(variable_count):
            this.variables.push(variable)

    void begin(uint32_t component) noexcept nogil:
        cdef Component* whole = &this.components[component]
        this.remaining.clear()
        for variable in variables_of(this, whole)[:whole.size]:
            if not is_assigned(this.formula, variable):
                this.remaining.push(variable)
        this.formula.work += whole.size // 2

    bint simplify() noexcept nogil:
        cdef uint32_t closed_before = this.formula.closed.size
        cdef uint32_t kept = 0
        for variable in this.remaining:
            if comes_free(this, variable):
                close_clauses(this.formula, positive(variable))
                close_clauses(this.formula, negate(positive(variable)))
            else:
                this.remaining[kept] = variable
                kept += 1
        this.remaining.truncate(kept)
        return this.formula.closed.size > closed_before

    void split() noexcept nogil:
        cdef uint32_t first_new = this.components.size
        cdef Component* component
        for variable in this.remaining:
            connect(this, variable)
        for variable in this.remaining:
            component = component_of(this, variable)
            component.size += 1
            component.weighted |= is_weighted(this.formula, variable)
            component.hash += scramble(2 * variable + 1)
        for clause in this.owned:
            component = component_of(this, this.owners[clause])
            component.clause_count += 1
            component.hash += scramble(2 * clause + 2)
            this.owners[clause] = NONE
        this.owned.clear()
        lay_out_variables(this, first_new)

    void truncate(uint32_t count) noexcept nogil:
        if count < this.components.size:
            this.variables.truncate(this.components[count].first)
            this.components.truncate(count)

from ipamir_py.engine.base.literals cimport NONE, negate, positive, var_of
from ipamir_py.engine.structure.conflict_graph cimport vertex_count
from ipamir_py.engine.structure.occurrences cimport clause_count


cdef inline bint has_other_use(OccurrenceIndex* index, Lit lit) noexcept nogil:
    """Rows do not count, since no table stands for them."""
    return clause_count(index, lit) > 1 or index.problem.weights[negate(lit)] > 0


cdef inline bint excludes_the_others(Domains* domains, ClauseView clause, Lit lit) noexcept nogil:
    cdef Vec[uint32_t] neighbours
    cdef uint32_t excluded = 0
    if clause.size == 2 or lit >= vertex_count(domains.conflicts.graph):
        return False
    domains.conflicts.list_neighbours(lit, neighbours)
    for neighbour in neighbours:
        excluded += domains.marks[neighbour] != 0 and neighbour != lit
    return excluded == clause.size - 1


cdef inline bint is_domain(Domains* domains, ClauseView clause) noexcept nogil:
    cdef bint fits = True
    for lit in clause:
        if (domains.members[var_of(lit)].domain != NONE or domains.marks[lit]
                or domains.marks[negate(lit)]):
            fits = False
        domains.marks[lit] = True
    for lit in clause:
        if fits and has_other_use(domains.index, lit):
            fits = excludes_the_others(domains, clause, lit)
    for lit in clause:
        domains.marks[lit] = False
    return fits


cdef cppclass Domains:
    void start(OccurrenceIndex* index, ConflictGraph* conflicts, Stop* stop) noexcept nogil:
        this.index = index
        this.conflicts.start(conflicts, stop)
        this.starts.push(0)
        this.members.grow_with(index.problem.variables, Membership(NONE, 0))
        this.marks.grow(2 * <size_t>index.problem.variables)

    void try_clause(ClauseView clause) noexcept nogil:
        if not (2 <= clause.size <= MOST_VALUES and is_domain(this, clause)):
            return
        for value in range(clause.size):
            this.members[var_of(clause.lits[value])] = Membership(domain_count(this), value)
        this.values.extend(clause.lits, clause.size)
        this.starts.push(this.values.size)

    void add_single(Var variable) noexcept nogil:
        if this.members[variable].domain == NONE:
            this.members[variable] = Membership(domain_count(this), 1)
            this.values.push(negate(positive(variable)))
            this.values.push(positive(variable))
            this.starts.push(this.values.size)

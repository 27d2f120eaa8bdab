from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.arithmetic cimport count_bits
from ipamir_py.engine.base.literals cimport NONE, Weight, negate, var_of
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.base.stop cimport Stop, should_yield
from ipamir_py.engine.buckets.domains cimport domain_count, size_of_domain
from ipamir_py.engine.buckets.tables cimport Axis, add_axis, entry_count
from ipamir_py.engine.structure.occurrences cimport OccurrenceIndex, index_of
from ipamir_py.engine.structure.structure cimport Structure, structure_of

cdef enum:
    MOST_COVERED = 4096  # entries that one clause may cost in
    LARGEST_TOP = 1 << 28  # leaves room for a sum of several
    LONGEST_CLAUSE = 16
    ENTRIES_PER_WORD = 8  # of a factor's clauses, at most


# ---- Finding the factors ----

cdef inline bint survey(FactorGraph* graph) noexcept nogil:
    cdef Stop* stop = &graph.query.context.stop
    cdef Structure* structure = structure_of(graph.query.problem, stop)
    cdef OccurrenceIndex* index = index_of(graph.query.problem, stop) if structure != NULL else (
        <OccurrenceIndex*>NULL)
    if index == NULL:
        return False
    graph.selectors.find(graph.query.problem)
    graph.domains.start(index, structure.conflicts, stop)
    stop.ticks += graph.query.problem.clauses.words // 4
    return True


cdef inline void group(FactorGraph* graph, ClauseView clause) noexcept nogil:
    if graph.selectors.first_among(clause.lits, clause.size) == NONE:
        graph.domains.try_clause(clause)


cdef inline void list_scope(
    FactorGraph* graph, ClauseView clause, Vec[uint32_t]& scope
) noexcept nogil:
    cdef Lit selector = graph.selectors.first_among(clause.lits, clause.size)
    cdef uint32_t kept = 0
    for lit in clause:
        if lit != selector:
            graph.domains.add_single(var_of(lit))
            scope.push(graph.domains.members[var_of(lit)].domain)
    scope.sort()
    for domain in scope:
        if kept == 0 or scope[kept - 1] != domain:
            scope[kept] = domain
            kept += 1
    scope.truncate(kept)


cdef inline void gather(FactorGraph* graph, ClauseView clause) noexcept nogil:
    cdef Vec[uint32_t] scope
    cdef uint64_t hash = 0
    if clause.size > LONGEST_CLAUSE:
        return
    list_scope(graph, clause, scope)
    for domain in scope:
        hash += scramble(domain + 1)
    number = graph.scopes.first(hash)
    while number != NONE and not graph.factors[number].scope.equals(scope):
        number = graph.scopes.next(number)
    if number == NONE:
        number = graph.factors.size
        graph.scopes.add(hash)
        graph.factors.push_blank().scope.swap(scope)
    graph.factors[number].places.push(graph.query.problem.clauses.place_of(clause))
    graph.factors[number].words += clause.size + 1
    graph.query.context.stop.ticks += 10


cdef inline void link(FactorGraph* graph, Factor* factor) noexcept nogil:
    cdef double entries = 1
    for domain in factor.scope:
        entries *= size_of_domain(&graph.domains, domain)
    if entries <= ENTRIES_PER_WORD * factor.words:
        graph.ordering.add_clique(factor.scope)
    else:
        factor.places.release()


# ---- Filling the tables ----

cdef inline uint32_t level_of(FactorGraph* graph, uint32_t domain) noexcept nogil:
    """The search goes against the order of elimination."""
    return graph.ordering.order.size - 1 - graph.ordering.positions[domain]


cdef inline void lay_out_levels(FactorGraph* graph) noexcept nogil:
    cdef Domains* domains = &graph.domains
    graph.starts.push(0)
    for level in range(graph.ordering.order.size):
        domain = graph.ordering.order[graph.ordering.order.size - 1 - level]
        graph.values.extend(domains.values.data + domains.starts[domain],
                            size_of_domain(domains, domain))
        graph.starts.push(graph.values.size)
        add_axis(graph.tables.push_blank(), level, size_of_domain(domains, domain))
        graph.tables.last().costs.grow(size_of_domain(domains, domain))
    graph.query.context.stop.ticks += 4 * graph.values.size


cdef inline uint64_t values_without(FactorGraph* graph, Lit lit) noexcept nogil:
    """Those of its domain under which it counts as false, as a set of bits."""
    member = graph.domains.members[var_of(lit)]
    cdef uint64_t own = 1ULL << member.value
    cdef Lit value = graph.domains.values[graph.domains.starts[member.domain] + member.value]
    return ~own if lit == value else own


cdef inline void add_cost(
    FactorGraph* graph, Entry* costs, Axis* axes, uint64_t* allowed, uint32_t count, Entry cost
) noexcept nogil:
    """To each entry whose value on each of so many axes is an allowed one."""
    graph.query.context.stop.ticks += 1
    if count == 0:
        costs[0] = min(costs[0] + cost, graph.top)
        return
    for value in range(axes[count - 1].size):
        if (allowed[count - 1] >> value) & 1:
            add_cost(graph, costs + value * axes[count - 1].stride, axes, allowed, count - 1, cost)


cdef inline Entry scaled(FactorGraph* graph, Weight weight) noexcept nogil:
    return <Entry>min(<Cost>weight >> graph.scale, <Cost>graph.top)


cdef inline void add_clause(FactorGraph* graph, Table* table, ClauseView clause) noexcept nogil:
    cdef Lit selector = graph.selectors.first_among(clause.lits, clause.size)
    cdef uint64_t[<int>LONGEST_CLAUSE] allowed
    cdef uint64_t covered = 1
    for index in range(table.axes.size):
        allowed[index] = ~0ULL
        for lit in clause:
            if lit != selector and table.axes[index].level == level_of(
                    graph, graph.domains.members[var_of(lit)].domain):
                allowed[index] &= values_without(graph, lit)
        covered *= count_bits(allowed[index] & (~0ULL >> (64 - table.axes[index].size)))
    graph.query.context.stop.ticks += clause.size
    if covered > MOST_COVERED:
        return
    cost = graph.top if selector == NONE else scaled(graph, graph.query.problem.weights[selector])
    add_cost(graph, table.costs.data, table.axes.data, allowed, table.axes.size, cost)


cdef inline void fill(FactorGraph* graph, Factor* factor) noexcept nogil:
    cdef Vec[uint32_t] levels
    cdef Table* table
    if factor.places.size == 0:
        return
    for domain in factor.scope:
        levels.push(level_of(graph, domain))
    levels.sort()
    levels.reverse()
    table = graph.tables.push_blank()
    for level in levels:
        add_axis(table, level, graph.starts[level + 1] - graph.starts[level])
    table.costs.grow(entry_count(table))
    for place in factor.places:
        add_clause(graph, table, graph.query.problem.clauses.at(place))


cdef inline void price(FactorGraph* graph, Lit soft) noexcept nogil:
    """A selector has no domain, as its clause has paid for it."""
    cdef uint32_t domain = graph.domains.members[var_of(soft)].domain
    cdef uint64_t allowed
    cdef Table* table
    if domain != NONE:
        table, allowed = &graph.tables[level_of(graph, domain)], values_without(graph, negate(soft))
        add_cost(graph, table.costs.data, table.axes.data, &allowed, 1,
                 scaled(graph, graph.query.problem.weights[soft]))


cdef inline bint take_step(FactorGraph* graph) noexcept nogil:
    """On the next clause, factor or soft literal. False if the stage has none left."""
    cdef ClauseView clause
    cdef uint32_t index = graph.cursor
    if graph.stage == GROUPING or graph.stage == GATHERING:
        if graph.cursor == graph.query.problem.clauses.words:
            return False
        clause = graph.query.problem.clauses.read(&graph.cursor)
        graph.query.context.stop.ticks += clause.size
        if graph.stage == GROUPING:
            group(graph, clause)
        else:
            gather(graph, clause)
        return True
    if index == (graph.query.problem.softs.size if graph.stage == PRICING else graph.factors.size):
        return False
    graph.cursor += 1
    graph.query.context.stop.ticks += 10
    if graph.stage == LINKING:
        link(graph, &graph.factors[index])
    elif graph.stage == FILLING:
        fill(graph, &graph.factors[index])
    else:
        price(graph, graph.query.problem.softs[index])
    return True


cdef inline bint run_stage(FactorGraph* graph) noexcept nogil:
    cdef Stop* stop = &graph.query.context.stop
    if graph.stage == SURVEYING:
        return survey(graph)
    if graph.stage == ORDERING:
        if not graph.ordering.run(stop):
            return False
        lay_out_levels(graph)
        return True
    while take_step(graph):
        if should_yield(stop):
            return False
    if graph.stage == GATHERING:
        graph.ordering.start(domain_count(&graph.domains))
    return True


cdef cppclass FactorGraph:
    void start(Query* query, Cost dearest) noexcept nogil:
        this.query = query
        while dearest >> this.scale >= LARGEST_TOP:
            this.scale += 1
        this.top = <Entry>(dearest >> this.scale) + 1

    bint build() noexcept nogil:
        while this.stage != FINISHED:
            if not run_stage(this):
                return False
            this.stage, this.cursor = <FactorStage>(<int>this.stage + 1), 0
        this.factors.release()
        this.ordering.neighbours.release()
        this.ordering.heap.release()
        return True

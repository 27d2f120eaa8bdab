from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, Var, literal, negate, positive
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.lp.lp cimport is_fractional
from ipamir_py.engine.problem.pool cimport pool_holds
from ipamir_py.engine.structure.conflict_graph cimport edge_count, vertex_count

cdef extern from *:
    const double NOISE "0.2"  # on the values, once each rule has had a turn
    const double COST_BONUS "0.5"  # the other variables mostly follow

cdef enum:
    MOST_CONFLICTS = 10


cdef inline uint64_t excluded_by(ConflictGraph* graph, Lit lit) noexcept nogil:
    """Roughly."""
    cdef uint64_t count = edge_count(graph, lit) if lit < vertex_count(graph) else 0
    if lit < graph.sets_with.size and graph.sets_with[lit].size:
        count += <uint64_t>graph.sets_with[lit].size * graph.sets.at(graph.sets_with[lit][0]).size
    return count


cdef inline Lit allowed_lit(
    Dive* dive, Lp* lp, uint32_t column, Pseudocosts* pseudocosts, ConflictGraph* graph
) noexcept nogil:
    cdef Var variable = lp.variables[column]
    cdef Lit lit = positive(variable)
    if dive.rule == GUIDED:
        return literal(variable, pool_holds(&dive.query.pool, dive.query.pool.best, lit))
    if dive.rule == CHEAPER:
        return literal(variable, pseudocosts.expected_gain(lp, lit)
                       < pseudocosts.expected_gain(lp, negate(lit)))
    if dive.rule == DEARER and lp.costs[column]:
        return literal(variable, lp.costs[column] > 0)
    if excluded_by(graph, lit) != excluded_by(graph, negate(lit)):
        return literal(variable, excluded_by(graph, lit) > excluded_by(graph, negate(lit)))
    if lp.costs[column]:
        return literal(variable, lp.costs[column] > 0)
    return literal(variable, lp.point[lit] > 0.5)


cdef cppclass Dive:
    void begin(Query* query, uint64_t conflicts, uint64_t effort) noexcept nogil:
        this.query, this.rule = query, <DiveRule>(this.count % DIVE_RULES)
        if this.rule == GUIDED and query.pool.best == NONE:
            this.rule = EXCLUDING
        this.count += 1
        this.is_under_way, this.last_conflict = True, conflicts + MOST_CONFLICTS
        this.last_tick = effort + (effort if query.upper_bound == INFINITE_COST else effort // 2)
        query.context.statistics.dives += 1

    bint has_failed(uint64_t conflicts, uint64_t effort) noexcept nogil:
        return conflicts > this.last_conflict or effort > this.last_tick

    Lit choose(Lp* lp, Pseudocosts* pseudocosts, ConflictGraph* graph) noexcept nogil:
        cdef double noise = NOISE / 1024 if this.count > DIVE_RULES else 0
        cdef double best = 0, score
        cdef Lit chosen = NONE
        for column in range(lp.variables.size):
            if is_fractional(lp.solver.values[column]) and not lp.fixed[lp.variables[column]]:
                lit = allowed_lit(this, lp, column, pseudocosts, graph)
                score = lp.point[lit] + noise * random_below(&this.random_state, 1024)
                if this.rule == CHEAPER:
                    score *= (1e-9 + pseudocosts.expected_gain(lp, negate(lit))) / (
                        1e-9 + pseudocosts.expected_gain(lp, lit))
                elif lp.costs[column]:
                    score += COST_BONUS
                lp.context.stop.ticks += 3
                if score > best:
                    best, chosen = score, lit
        lp.context.stop.ticks += lp.variables.size // 8
        return chosen

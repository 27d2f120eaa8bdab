from ipamir_py.engine.base.literals cimport (
    NONE,
    Var,
    is_negative,
    literal,
    negate,
    positive,
    var_of,
)
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.linear.program cimport Row, is_free
from ipamir_py.engine.linear.tableau cimport GOING_ON

cdef enum:
    PIVOTS_PER_UNKNOWN = 10  # at one node; the bound holds wherever they stop


cdef inline double value_at(Tree* tree, Var variable) noexcept nogil:
    if is_free(tree.program, variable):
        return tree.tableau.point[tree.tableau.unknown_of[variable]]
    return tree.program.values[positive(variable)] > 0


cdef inline bint round_to_solution(Tree* tree, Cost cutoff) noexcept nogil:
    cdef Program* program = tree.program
    cdef Cost cost = program.least_cost
    cdef Row* row
    for variable in range(program.costs.size):
        tree.solution[variable] = value_at(tree, variable) > 0.5
        cost += program.costs[variable] * tree.solution[variable]
    program.stop.ticks += program.costs.size // 4
    if cost >= cutoff:
        return False
    for number in range(program.rows.size):
        row = &program.rows[number]
        missing = row.demand
        for place in range(row.start, row.end):
            term = program.terms[place]
            if tree.solution[var_of(term.item)] != is_negative(term.item):
                missing -= term.weight
        program.stop.ticks += 1 + (row.end - row.start) // 8
        if missing > 0:
            return False
    return True


cdef inline void note_gain(Tree* tree, double objective) noexcept nogil:
    cdef Lit lit = tree.latest.lit
    cdef double gain = max(objective - tree.latest.objective, 0) / max(tree.latest.distance, 0.01)
    if lit != NONE:
        tree.gains[lit].total += gain
        tree.gains[lit].count += 1
        tree.overall[lit & 1u].total += gain
        tree.overall[lit & 1u].count += 1
    tree.latest.lit = NONE


cdef inline double expected_gain(Tree* tree, Lit lit, double distance) noexcept nogil:
    """A guess from the literal's cost counts as half an observation."""
    cdef Gain overall = tree.overall[lit & 1u], own = tree.gains[lit]
    cdef double cost = tree.tableau.costs[tree.tableau.unknown_of[var_of(lit)]]
    cdef double guess = (0.3 + 1.5 * cost) * (overall.total + 1) / (overall.count + 1)
    return 1e-6 + distance * (own.total + 0.5 * guess) / (own.count + 0.5)


cdef inline Lit choose_decision(Tree* tree) noexcept nogil:
    """By pseudocosts: both branches should raise the bound. NONE if no variable is free."""
    cdef double best = -1, score, value
    cdef Lit decision = NONE
    for variable in tree.tableau.variables:
        if not is_free(tree.program, variable):
            continue
        value, score = value_at(tree, variable), 0
        if 1e-6 < value < 1 - 1e-6:
            score = (expected_gain(tree, positive(variable), 1 - value)
                     * expected_gain(tree, literal(variable, False), value))
        if decision == NONE or score > best:
            best, decision = score, literal(variable, value > 0.5)
    tree.program.stop.ticks += tree.tableau.variables.size // 3
    return decision


cdef inline void enter(Tree* tree, Branch branch) noexcept nogil:
    tree.latest = branch
    tree.program.assign(branch.lit)
    tree.is_consistent = tree.program.propagate()


cdef inline void descend(Tree* tree, double objective) noexcept nogil:
    cdef Lit lit = choose_decision(tree)
    cdef double value
    if lit != NONE:
        value = value_at(tree, var_of(lit))
        tree.branches.push(Branch(lit, tree.program.trail.size, objective,
                                  value if is_negative(lit) else 1 - value))
        enter(tree, tree.branches.last())


cdef inline Finding backtrack(Tree* tree) noexcept nogil:
    if tree.branches.size == 0:
        return EXHAUSTED
    cdef Branch closed = tree.branches.pop()
    tree.program.undo(closed.place)
    enter(tree, Branch(negate(closed.lit), closed.place, closed.objective, 1 - closed.distance))
    return NOTHING_YET


cdef inline bint relax(Tree* tree, double limit) noexcept nogil:
    """Solves the node's linear program, as far as that is useful. False if it had to yield."""
    if tree.pivots == 0:
        tree.tableau.take_assignment()
        tree.program.stop.ticks += 10
    while tree.pivots <= PIVOTS_PER_UNKNOWN * tree.tableau.variables.size:
        tree.pivots += 1
        if tree.tableau.pivot(limit) != GOING_ON:
            break
        if should_yield(tree.program.stop):
            return False
    tree.pivots = 0
    return True


cdef cppclass Tree:
    void start(Program* program, bint is_consistent) noexcept nogil:
        this.program = program
        this.is_consistent = is_consistent
        this.lower_bound = 0
        this.pivots = 0
        this.first_paid = program.paid
        this.branches.clear()
        this.latest.lit = NONE
        this.gains.grow(2 * program.costs.size)
        this.solution.grow(program.costs.size)
        if is_consistent:
            this.tableau.start(program)

    Finding visit(Cost cutoff) noexcept nogil:
        cutoff = min(cutoff, this.program.greatest_cost + 1)
        if not this.is_consistent or this.program.paid >= cutoff:
            this.pivots = 0
            return backtrack(this)
        cdef double limit = <double>(cutoff - 1 - this.first_paid) * this.tableau.unit
        if not relax(this, limit):
            return NOTHING_YET
        cdef double objective = this.tableau.objective()
        note_gain(this, objective)
        this.certificate.compute(&this.tableau)
        if this.certificate.lower_bound() >= cutoff:
            return backtrack(this)
        if this.branches.size == 0:
            this.lower_bound = this.certificate.lower_bound()
        if round_to_solution(this, cutoff):
            return CANDIDATE
        this.certificate.fix_by_reduced_cost(&this.tableau, cutoff)
        this.is_consistent = this.program.propagate()
        if this.is_consistent:
            descend(this, objective)
        return NOTHING_YET

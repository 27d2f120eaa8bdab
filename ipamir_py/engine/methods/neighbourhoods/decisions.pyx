from libc.string cimport memcpy

from ipamir_py.engine.base.containers cimport check, ranked
from ipamir_py.engine.base.literals cimport NONE, Weight, negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.problem.problem cimport Problem, size_of
from ipamir_py.engine.sat.cdcl.arena cimport ROOT_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport Trail, antecedents, level_of

cdef enum:
    DEPTH = 2  # of the binary implications that add to a literal's strength


cdef inline bint is_decidable(Decisions* decisions, Lit lit) noexcept nogil:
    cdef Weight* weights = decisions.query.problem.weights.data
    if decisions.fixing == SOFT_VALUES:
        return weights[lit] != weights[negate(lit)]
    if decisions.selectors.has(lit) or decisions.selectors.has(negate(lit)):
        return False
    if decisions.fixing == BUT_CHEAP_VALUES:
        return weights[lit] >= weights[negate(lit)]
    if decisions.fixing == STRONG_VALUES:
        return decisions.strength[lit] > decisions.strength[negate(lit)]
    return True


cdef inline uint32_t rank_of(Decisions* decisions, Lit lit) noexcept nogil:
    cdef uint32_t bits = 0  # those of positive floats have their order
    cdef RootPoint* point = &decisions.query.root_point
    if decisions.fixing == SUREST_FIRST:
        if supports(point, lit):
            memcpy(&bits, &point.reduced_costs[var_of(lit)], sizeof(bits))
    elif decisions.fixing != IN_ORDER:
        memcpy(&bits, &decisions.strength[lit], sizeof(bits))
    return ~bits


cdef inline bint measure_own_strength(Decisions* decisions) noexcept nogil:
    cdef Problem* problem = decisions.query.problem
    cdef Stop* stop = &decisions.query.context.stop
    for clause in problem.clauses:
        for lit in clause:
            decisions.strength[negate(lit)] += 4.0 / clause.size / clause.size
        stop.ticks += 1 + clause.size // 4
        if user_stopped(stop):
            return False
    for number in range(problem.rows.count):
        row = problem.rows.at(number)
        for term in row:
            decisions.strength[term.lit] += <double>term.weight * row.size / <double>(row.bound + 1)
        stop.ticks += 1 + row.size // 4
        if user_stopped(stop):
            return False
    return True


cdef cppclass Decisions:
    bint measure_strength() noexcept nogil:
        cdef Problem* problem = this.query.problem
        cdef Stop* stop = &this.query.context.stop
        cdef Vec[float] own, former
        this.strength.clear()
        this.strength.grow(2 * problem.variables)
        if not measure_own_strength(this):
            return False
        own.copy_from(this.strength)
        for _ in range(DEPTH):
            former.swap(this.strength)
            this.strength.copy_from(own)
            for clause in problem.clauses:
                if clause.size == 2:
                    this.strength[negate(clause.lits[0])] += former[clause.lits[1]]
                    this.strength[negate(clause.lits[1])] += former[clause.lits[0]]
                stop.ticks += 1
                if user_stopped(stop):
                    return False
        this.selectors.uses.clear()
        this.selectors.find(problem)
        this.measured_size = size_of(problem)
        return True

    bint fix_all(Fixing fixing) noexcept nogil:
        cdef Problem* problem = this.query.problem
        cdef Vec[Var] variables
        this.auxiliary.retract_all()
        if size_of(problem) > this.measured_size * 9 // 8 and not this.measure_strength():
            return False
        this.strength.grow(2 * problem.variables)
        this.selectors.uses.grow(problem.variables)
        this.fixing = fixing
        this.places.clear()
        this.places.grow_with(problem.variables, NONE)
        for variable in range(problem.variables):
            variables.push(variable)
        this.auxiliary.is_posed = True
        return this.propagate() and this.fix(variables)

    bint fix(Vec[Var]& variables) noexcept nogil:
        cdef Trail* trail = &this.auxiliary.solver.trail
        this.order.clear()
        for variable in variables:
            lit = this.solution[variable]
            if trail.values[lit] == 0 and is_decidable(this, lit):
                this.order.push(ranked(rank_of(this, lit), lit))
        this.order.sort()
        this.query.context.stop.ticks += variables.size + 3 * this.order.size
        for entry in this.order:
            check(trail.values[entry.item] >= 0, "part of a solution implies nothing against it")
            if trail.values[entry.item] == 0:
                this.places[var_of(entry.item)] = this.auxiliary.assumptions.size
                this.auxiliary.assume(entry.item)
                if not this.propagate():
                    return False
        return True

    bint propagate() noexcept nogil:
        this.query.context.stop.ticks += 4
        if not this.auxiliary.solver.prepare_probing():
            check(this.query.context.stop.stopped, "part of a solution has no conflict")
            this.auxiliary.is_posed = False
        return this.auxiliary.is_posed

    void release(Var decided) noexcept nogil:
        cdef Vec[Lit]* lits = &this.auxiliary.assumptions
        cdef uint32_t place = this.places[decided]
        this.auxiliary.solver.retract(lits[0][place])
        lits[0][place] = lits.last()
        this.places[var_of(lits.pop())] = place
        this.places[decided] = NONE

    Var draw_cause(Var variable, uint64_t* random_state) noexcept nogil:
        cdef Trail* trail = &this.auxiliary.solver.trail
        cdef Var cause = variable if trail.values[this.solution[variable]] else NONE
        cdef uint32_t first
        while cause != NONE and trail.assignments[cause].reason != NONE:
            variable, cause = cause, NONE
            causes = antecedents(trail, variable)
            first = random_below(random_state, causes.size)
            for offset in range(causes.size):
                lit = causes.lits[(first + offset) % causes.size]
                if var_of(lit) != variable and level_of(trail, lit) != ROOT_LEVEL:
                    cause = var_of(lit)
                    break
            this.query.context.stop.ticks += 3
        return cause if cause != NONE and this.places[cause] != NONE else NONE

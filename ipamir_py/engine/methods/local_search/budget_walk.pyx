from libc.math cimport INFINITY

from ipamir_py.engine.base.literals cimport (
    INFINITE_COST, NONE, Cost, Weight, literal, negate, var_of)
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.methods.local_search.sls_state cimport is_feasible

cdef enum:
    TENURE = 2  # flips, at most, for which a flipped variable is taboo
    MOST_REPAIRS = 8  # in one step


cdef struct Choice:
    Lit lit
    double score
    uint64_t flipped_at
    uint64_t taboo_from  # in flips


cdef inline Choice begin_choice(BudgetWalk* walk) noexcept nogil:
    cdef uint64_t tenure = 1 + random_below(&walk.random_state, TENURE)
    return Choice(NONE, -INFINITY, walk.flips + 1, max(walk.flips, tenure) - tenure + 1)


cdef inline void consider(BudgetWalk* walk, Choice* best, Lit lit, double price) noexcept nogil:
    """By its gain for the price, and then by its age."""
    cdef double score
    cdef uint64_t flipped_at
    if walk.gains[var_of(lit)] + 0.5 < best.score * price:
        return
    flipped_at = walk.flipped_at[var_of(lit)]
    score = walk.gains[var_of(lit)] / price if flipped_at < best.taboo_from else -INFINITY
    if score > best.score or (score == best.score and flipped_at < best.flipped_at):
        best.lit, best.score, best.flipped_at = lit, score, flipped_at


cdef inline Cost cost_with(BudgetWalk* walk, Lit lit) noexcept nogil:
    cdef Weight* weights = walk.formula.index.problem.weights.data
    return walk.cost + weights[lit] - weights[negate(lit)]


cdef inline void note_if_paid(BudgetWalk* walk, Lit lit) noexcept nogil:
    if walk.prices[lit] > 0:
        walk.places[var_of(lit)] = walk.paid.size
        walk.paid.push(lit)


cdef inline void make_true(BudgetWalk* walk, Lit lit) noexcept nogil:
    cdef uint32_t place = walk.places[var_of(lit)]
    if walk.prices[lit] < 0:
        walk.places[var_of(walk.paid.last())] = place
        walk.paid[place] = walk.paid.last()
        walk.paid.pop()
    note_if_paid(walk, lit)
    walk.cost = cost_with(walk, lit)
    walk.flip(var_of(lit))


cdef inline Lit best_saving(BudgetWalk* walk) noexcept nogil:
    cdef Choice best = begin_choice(walk)
    cdef uint32_t samples = min(walk.paid.size, walk.samples)
    for index in range(samples):
        lit = walk.paid[index if samples == walk.paid.size
                        else random_below(&walk.random_state, walk.paid.size)]
        consider(walk, &best, negate(lit), walk.prices[lit])
    walk.stop.ticks += 4 + samples // 3
    return best.lit


cdef inline Lit best_repair(BudgetWalk* walk) noexcept nogil:
    cdef Choice best = begin_choice(walk)
    walk.list_repairs(walk.broken_hard)
    for lit in walk.repairs:
        consider(walk, &best, lit, max(walk.prices[lit], walk.least_price / 2)
                 if walk.gains[var_of(lit)] > 0 else 1)
    return best.lit


cdef cppclass BudgetWalk(SlsState):
    bint start(Stop* stop, uint64_t seed, Vec[uint32_t]& increases) noexcept nogil:
        cdef Weight* weights = this.formula.index.problem.weights.data
        this.is_promising.grow_with(this.values.size, True)  # so that no list of them is kept
        this.prices.grow(2 * this.values.size)
        this.places.grow(this.values.size)
        this.least_price = INFINITY
        for variable in range(this.values.size):
            lit = literal(variable, this.values[variable])
            this.cost += weights[lit]
            if weights[lit] != weights[negate(lit)] and not this.formula.is_fixed[variable]:
                this.prices[lit] = <double>(<Cost>weights[lit] - weights[negate(lit)])
                this.prices[negate(lit)] = -this.prices[lit]
                this.least_price = min(this.least_price, abs(this.prices[lit]))
                note_if_paid(this, lit)
        return SlsState.start(stop, seed, increases)

    bint step() noexcept nogil:
        if this.paid.size and (this.limit != INFINITE_COST or is_feasible(this)):
            make_true(this, best_saving(this))
        elif this.cost >= this.limit or is_feasible(this):
            return False
        if this.cost >= this.limit:
            return True
        for _ in range(MOST_REPAIRS):
            if is_feasible(this):
                break
            lit = best_repair(this)
            if cost_with(this, lit) >= this.limit:
                break
            make_true(this, lit)
        this.raise_hard_penalties()
        return True

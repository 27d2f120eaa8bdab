from libc.math cimport log2

from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport negate, positive, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.methods.compile.formula cimport (
    Checkpoint, assign, checkpoint_of, degree, is_assigned, is_weighted)

cdef enum:
    LEAST_SAMPLES = 3
    EXTRA_SAMPLES = 32  # divided by the number of components of that size so far
    MOST_RANKED = 1 << 14  # sorting more would delay a stop
    DRAWS = 32  # for one sample
    LOPSIDED_RATIO = 3  # taking a choice of a group gains so much more than ruling it out
    GROUP_TESTS = 3  # on random members, of which one may be a stray and fail
    COVER_PERCENT = 70  # of a group, that the two values of a member must decide
    GROUP_BONUS = 2  # deciding a group tends to split the component, which gains do not show


cdef inline bint choose(Planner* planner, Var variable) noexcept nogil:
    planner.cutset.clear()
    planner.cutset.push(variable)
    return True


cdef inline Var most_frequent(Formula* formula, Var* variables, uint32_t size) noexcept nogil:
    cdef Var best = variables[0]
    for variable in variables[:size]:
        if degree(formula, variable) > degree(formula, best):
            best = variable
    formula.work += size
    return best


cdef inline uint32_t sample_count(Planner* planner, uint32_t size) noexcept nogil:
    cdef uint32_t* plans = &planner.plans_by_size[<int>(2 * log2(size))]
    plans[0] = min(plans[0] + 1, <uint32_t>EXTRA_SAMPLES + 1)
    return min(size // 4, LEAST_SAMPLES + EXTRA_SAMPLES // plans[0])


cdef inline Var random_variable(Planner* planner, Var* variables, uint32_t size) noexcept nogil:
    """Rather not a weighted one: they can be most of a component, and are in no group."""
    cdef Var variable
    for _ in range(DRAWS):
        variable = variables[random_below(&planner.random_state, size)]
        if not is_weighted(planner.formula, variable):
            break
    return variable


cdef inline void list_candidates(Planner* planner, Var* variables, uint32_t size) noexcept nogil:
    cdef Formula* formula = planner.formula
    cdef uint32_t samples = sample_count(planner, size)
    cdef uint32_t top_degree = degree(formula, planner.best_variable)
    cdef Var favourite = variables[0]
    planner.ranking.clear()
    planner.ranking.push(ranked(0, planner.best_variable))
    for variable in variables[:size]:
        if (4 * degree(formula, variable) >= top_degree and variable != planner.best_variable
                and planner.ranking.size < MOST_RANKED):
            planner.ranking.push(ranked(top_degree - degree(formula, variable), variable))
        if planner.strengths[variable] > planner.strengths[favourite]:
            favourite = variable
    planner.ranking.sort()
    planner.frequent_count = min(planner.ranking.size, max(1u, samples // 4))
    planner.candidates.clear()
    for index in range(planner.frequent_count):
        planner.candidates.push(planner.ranking[index].item)
    planner.candidates.push(favourite)
    for _ in range(samples):
        planner.candidates.push(random_variable(planner, variables, size))
    formula.work += size + 12 * planner.ranking.size


cdef inline uint32_t gain_of(Formula* formula, Lit lit) noexcept nogil:
    """0 if it leads to a conflict."""
    cdef Checkpoint before = checkpoint_of(formula)
    cdef uint32_t gain = 0
    assign(formula, lit)
    if formula.propagate():
        gain = formula.trail.size - before.assigned + formula.closed.size - before.closed
    formula.restore(before)
    return gain


cdef inline bint probe_candidate(Planner* planner, uint32_t index) noexcept nogil:
    """False if one of its values fails, which makes it the best choice there is."""
    cdef Var variable = planner.candidates[index]
    cdef uint32_t if_true = gain_of(planner.formula, positive(variable))
    cdef uint32_t if_false = gain_of(planner.formula, negate(positive(variable)))
    cdef bint is_lopsided = min(if_true, if_false) <= max(if_true, if_false) // LOPSIDED_RATIO
    planner.strengths[variable] = max(if_true, if_false) if is_lopsided else 0
    if index < planner.frequent_count:
        if <uint64_t>if_true * if_false > planner.best_product:
            planner.best_product = <uint64_t>if_true * if_false
            planner.best_variable = variable
    elif planner.strengths[variable] > planner.strongest_gain:
        planner.strongest_gain = planner.strengths[variable]
        planner.strongest = positive(variable) ^ (if_false > if_true)
        if 10ULL * planner.strongest_gain > 6ULL * planner.total_gain:
            planner.candidates.truncate(index + 1)  # no other could do much better
    return if_true != 0 and if_false != 0


cdef inline void propose_group(Planner* planner) noexcept nogil:
    """Weighted variables stay out: they are mostly effects of a choice, not part of it."""
    cdef Formula* formula = planner.formula
    cdef Checkpoint before = checkpoint_of(formula)
    assign(formula, planner.strongest)
    formula.propagate()
    planner.cutset.clear()
    for lit in formula.trail.data[before.assigned:formula.trail.size]:
        if not is_weighted(formula, var_of(lit)):
            planner.cutset.push(var_of(lit))
    formula.restore(before)


cdef inline uint32_t cover(Planner* planner, Lit lit) noexcept nogil:
    """Marks the members that the literal decides, and counts those not marked before."""
    cdef Formula* formula = planner.formula
    cdef Checkpoint before = checkpoint_of(formula)
    cdef uint32_t count = 0
    assign(formula, lit)
    formula.propagate()
    for index in range(planner.cutset.size):
        if is_assigned(formula, planner.cutset[index]) and not planner.covered[index]:
            planner.covered[index] = True
            count += 1
    formula.restore(before)
    formula.work += planner.cutset.size
    return count


cdef inline void uncover(Planner* planner) noexcept nogil:
    planner.covered.clear()
    planner.covered.grow(planner.cutset.size)


cdef inline bint narrow_group(Planner* planner, Var member) noexcept nogil:
    """Keeps what the member decides either way. False, with no change, if that is too little."""
    cdef uint32_t kept = 0
    uncover(planner)
    kept += cover(planner, positive(member))
    kept += cover(planner, negate(positive(member)))
    if 100ULL * kept < <uint64_t>COVER_PERCENT * planner.cutset.size:
        return False
    kept = 0
    for index in range(planner.cutset.size):
        if planner.covered[index]:
            planner.cutset[kept] = planner.cutset[index]
            kept += 1
    planner.cutset.truncate(kept)
    return True


cdef inline bint group_wins(Planner* planner) noexcept nogil:
    cdef double choices, gain_per_bit
    # If its most frequent member fails the test, the group hangs on a choice yet to be made.
    if not narrow_group(
            planner, most_frequent(planner.formula, planner.cutset.data, planner.cutset.size)):
        return False
    uncover(planner)
    choices = <double>planner.cutset.size / max(1u, cover(planner, negate(planner.strongest)))
    # A low estimate is not trusted: it may come from a switch that merely disables much.
    gain_per_bit = GROUP_BONUS * <double>planner.strongest_gain / log2(max(choices, 32.0))
    return gain_per_bit * gain_per_bit > planner.best_product


cdef cppclass Planner:
    void start(Formula* formula, uint32_t look_ahead_size, uint64_t seed) noexcept nogil:
        this.formula = formula
        this.look_ahead_size = look_ahead_size
        this.random_state = seed
        this.strengths.grow(formula.values.size // 2)

    bint begin(Component* component, Var* variables) noexcept nogil:
        this.best_variable = most_frequent(this.formula, variables, component.size)
        if (not component.weighted or component.size < this.look_ahead_size
                or degree(this.formula, this.best_variable) >= component.clause_count):
            return choose(this, this.best_variable)
        list_candidates(this, variables, component.size)
        this.total_gain = component.size + component.clause_count
        this.steps = 0
        this.failed_tests = 0
        this.best_product = 0
        this.strongest_gain = 0
        return False

    bint step() noexcept nogil:
        cdef uint32_t step = this.steps
        this.steps += 1
        if step < this.candidates.size:
            return not probe_candidate(this, step) and choose(this, this.candidates[step])
        if this.strongest_gain == 0:
            return choose(this, this.best_variable)
        if step == this.candidates.size:
            propose_group(this)
            return this.cutset.size < 2 and choose(this, this.best_variable)
        if step <= this.candidates.size + GROUP_TESTS:
            member = this.cutset[random_below(&this.random_state, this.cutset.size)]
            this.failed_tests += not narrow_group(this, member)
            return this.failed_tests > 1 and choose(this, this.best_variable)
        return group_wins(this) or choose(this, this.best_variable)

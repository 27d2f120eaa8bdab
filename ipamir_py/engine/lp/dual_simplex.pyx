from libc.math cimport INFINITY, fabs, isfinite
from libc.stdint cimport int8_t

from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.stop cimport Stop, should_yield, user_stopped
from ipamir_py.engine.lp.basis cimport (
    PRIMAL_TOLERANCE, add_variable, is_slack_name, kind_of, list_if_infeasible, violation_of)
from ipamir_py.engine.lp.matrix cimport Matrix
from ipamir_py.engine.lp.ratio_test cimport DUAL_TOLERANCE, Breakpoint
from ipamir_py.engine.lp.solver cimport (
    LP_CUT_OFF, LP_FAILED, LP_INFEASIBLE, LP_OPTIMAL, LP_PAUSED, LP_STALLED, LP_TOO_LARGE)
from ipamir_py.engine.lp.sparse_vector cimport add_to, clear_vector, resize_vector

cdef extern from *:
    const double PIVOT_TOLERANCE "1e-7"
    const double SOUND_PIVOT "1e-4"  # a slack with a lower rate goes to its other bound if it can
    const double MOST_ERROR "1e-6"  # between the pivot as its row and its column have it
    const double LEAST_WEIGHT "1e-4"

cdef enum:
    MOST_UPDATES = 150  # and one more for so many rows:
    ROWS_PER_UPDATE = 8
    FEWEST_CANDIDATES = 200  # for leaving, of which it reads more as pivots get dearer
    MOST_IDLE_PIVOTS = 200  # and one for each row
    PIVOTS_PER_VARIABLE = 10  # in one solve; more means that it cycles


cdef inline uint32_t choose_leaving(DualSimplex* lp) noexcept nogil:
    """Returns its position."""
    cdef Vec[uint32_t]* candidates = &lp.basis.infeasible
    cdef uint32_t leaving = NONE, index = lp.next_candidate
    cdef uint32_t left = min(candidates.size, FEWEST_CANDIDATES + <uint32_t>lp.pivot_ticks)
    cdef double best = -1, violation
    cdef Basic* basic
    if left == candidates.size:
        index = 0
    lp.basis.work += 3 * left
    while candidates.size and (left or leaving == NONE):
        left -= left > 0
        index = index if index < candidates.size else 0
        basic = &lp.basis.basics[candidates[0][index]]
        violation = violation_of(basic)
        if violation > PRIMAL_TOLERANCE:
            if leaving == NONE or violation * violation > best * basic.weight:
                leaving, best = candidates[0][index], violation * violation / basic.weight
            index += 1
        else:
            basic.is_listed = False
            candidates[0][index] = candidates.last()
            candidates.pop()
    lp.next_candidate = index
    return leaving


cdef inline void compute_inverse_row(DualSimplex* lp, uint32_t position) noexcept nogil:
    if lp.inverse_row.values.size != lp.basis.basics.size + 1:
        resize_vector(&lp.inverse_row, lp.basis.basics.size)
        resize_vector(&lp.pivot_column, lp.basis.basics.size)
        resize_vector(&lp.edge_products, lp.basis.basics.size)
    clear_vector(&lp.inverse_row)
    add_to(&lp.inverse_row, position, 1)
    lp.basis.factor.solve_transposed(&lp.inverse_row, lp.probe_pivots == 0)


cdef inline double offer_breakpoint(
    DualSimplex* lp, uint32_t name, double rate, double slack, double violation, double limit
) noexcept nogil:
    """Returns the new limit: no step goes past a variable that mends the violation alone."""
    cdef Variables* kind = kind_of(&lp.basis, name)
    cdef double reach = rate * (kind.upper[name >> 1] - kind.lower[name >> 1])
    slack = max(slack, 0)
    if is_slack_name(name) and rate > SOUND_PIVOT:
        reach = INFINITY
    lp.ratio_test.breakpoints.push(Breakpoint(name, rate, slack / rate, reach))
    return min(limit, (slack + DUAL_TOLERANCE) / rate) if reach >= violation else limit


cdef inline uint32_t choose_entering(
    DualSimplex* lp, double direction, double violation
) noexcept nogil:
    """Returns its name."""
    cdef int8_t* sides = lp.basis.slacks.sides.data
    cdef double* reduced_costs = lp.basis.slacks.reduced_costs.data
    cdef double limit = 1e100, rate, slack
    lp.ratio_test.breakpoints.clear()
    for row in lp.inverse_row.support:
        rate = -direction * sides[row] * lp.inverse_row.values[row]
        slack = sides[row] * reduced_costs[row]
        if min(rate - PIVOT_TOLERANCE, limit * rate - slack) >= 0:
            limit = offer_breakpoint(lp, 2 * row + 1, rate, slack, violation, limit)
    sides, reduced_costs = lp.basis.columns.sides.data, lp.basis.columns.reduced_costs.data
    for entry in lp.pivot_row:
        rate = -direction * sides[entry.index] * entry.value
        slack = sides[entry.index] * reduced_costs[entry.index]
        if min(rate - PIVOT_TOLERANCE, limit * rate - slack) >= 0:
            limit = offer_breakpoint(lp, 2 * entry.index, rate, slack, violation, limit)
    lp.basis.work += (2 * (lp.pivot_row.size + lp.inverse_row.support.size)
                      + 10 * lp.ratio_test.breakpoints.size)
    return lp.ratio_test.choose(violation, limit, &lp.context.stop)


cdef inline double compute_pivot_column(DualSimplex* lp, uint32_t entering) noexcept nogil:
    """Returns the pivot as the row has it."""
    cdef double pivot
    clear_vector(&lp.pivot_column)
    if is_slack_name(entering):
        add_to(&lp.pivot_column, entering >> 1, 1)
        pivot = lp.inverse_row.values[entering >> 1]
    else:
        for entry in lp.basis.matrix.by_column[entering >> 1]:
            add_to(&lp.pivot_column, entry.index, entry.value)
        pivot = lp.basis.matrix.dot(entering >> 1, lp.inverse_row.values.data)
    lp.basis.factor.solve(&lp.pivot_column, lp.probe_pivots == 0)
    return pivot


cdef inline void flip_bounds(DualSimplex* lp) noexcept nogil:
    for name in lp.ratio_test.flipped:
        kind, index = kind_of(&lp.basis, name), name >> 1
        kind.sides[index] *= -1
        lp.basis.move(name, kind.upper[index] if kind.sides[index] < 0 else kind.lower[index])
    lp.basis.settle()


cdef inline void update_reduced_costs(DualSimplex* lp, double step) noexcept nogil:
    cdef double* reduced_costs = lp.basis.columns.reduced_costs.data
    if step == 0:
        return
    for entry in lp.pivot_row:
        reduced_costs[entry.index] -= step * entry.value
    reduced_costs = lp.basis.slacks.reduced_costs.data
    for row in lp.inverse_row.support:
        reduced_costs[row] -= step * lp.inverse_row.values[row]
    lp.basis.work += lp.pivot_row.size + lp.inverse_row.support.size


cdef inline double update_weights(DualSimplex* lp, double pivot) noexcept nogil:
    """After Forrest and Goldfarb. Returns the entering variable's."""
    cdef SparseVector* products = &lp.edge_products
    cdef double weight = 0, factor, scale = 1 / pivot
    cdef Basic* basic
    clear_vector(products)
    products.support.copy_from(lp.inverse_row.support)
    for row in lp.inverse_row.support:
        products.values[row] = lp.inverse_row.values[row]
        weight += products.values[row] * products.values[row]
    lp.basis.factor.solve(products, False)
    for position in lp.pivot_column.support:
        basic, factor = &lp.basis.basics[position], lp.pivot_column.values[position] * scale
        basic.weight = max(LEAST_WEIGHT, basic.weight + factor * (
            factor * weight - 2 * products.values[position]))
    lp.basis.work += 2 * (lp.inverse_row.support.size + lp.pivot_column.support.size)
    return max(LEAST_WEIGHT, weight * scale * scale)


cdef inline void exchange(
    DualSimplex* lp, uint32_t position, int8_t direction, uint32_t entering
) noexcept nogil:
    cdef Basis* basis = &lp.basis
    cdef Basic* basic = &basis.basics[position]
    cdef Variables* source = kind_of(basis, entering)
    cdef Variables* target = kind_of(basis, basic.name)
    cdef uint32_t index = entering >> 1, leaving = basic.name >> 1
    cdef double pivot = lp.pivot_column.values[position]
    cdef double bound = basic.lower if direction > 0 else basic.upper
    cdef double step = (basic.value - bound) / pivot
    cdef double dual_step = source.sides[index] * max(
        source.sides[index] * source.reduced_costs[index], 0) / pivot
    basis.objective += step * source.reduced_costs[index]
    lp.idle_pivots = lp.idle_pivots + 1 if fabs(dual_step) < DUAL_TOLERANCE else 0
    update_reduced_costs(lp, dual_step)
    basic.weight = update_weights(lp, pivot)
    basis.move_basics(&lp.pivot_column, step)
    target.values[leaving], target.reduced_costs[leaving] = bound, -dual_step
    target.sides.data[leaving] = 0 if basic.lower == basic.upper else direction
    target.positions[leaving] = NONE
    source.reduced_costs[index], source.sides[index], source.positions[index] = 0, 0, position
    basic.name, basic.value = entering, source.values[index] + step
    basic.lower, basic.upper = source.lower[index], source.upper[index]
    list_if_infeasible(basis, position)


cdef inline void update_factors(DualSimplex* lp, uint32_t position) noexcept nogil:
    cdef Basis* basis = &lp.basis
    if lp.probe_pivots:
        basis.factor.update_for_probe(position, &lp.pivot_column)
        return
    basis.updates += 1
    if (basis.updates > MOST_UPDATES + basis.basics.size // ROWS_PER_UPDATE
            or basis.factor.wasted > basis.fresh_work):
        basis.drop_factors()
    else:
        basis.factor.update(position, lp.pivot_column.values[position])
    basis.matrix.drop_fixed(basis.columns.lower.data, basis.columns.upper.data)


cdef inline LpStatus finish(DualSimplex* lp, LpStatus status) noexcept nogil:
    cdef Basis* basis = &lp.basis
    lp.pivots, lp.idle_pivots, lp.objective = 0, 0, basis.objective
    for row in range(basis.basics.size):
        lp.multipliers[row] = (-basis.slacks.reduced_costs[row]
                               if basis.slacks.positions[row] == NONE else 0)
    if status == LP_OPTIMAL and lp.probe_pivots == 0:
        lp.values.copy_from(basis.columns.values)
        for basic in basis.basics:
            if not is_slack_name(basic.name):
                lp.values[basic.name >> 1] = basic.value
        basis.work += basis.costs.size // 4 + 3 * basis.basics.size
    basis.work += 50 + 2 * basis.basics.size
    basis.charge()
    return status


cdef inline LpStatus finish_with_ray(DualSimplex* lp, double direction) noexcept nogil:
    finish(lp, LP_INFEASIBLE)
    for row in range(lp.multipliers.size):
        lp.multipliers[row] = -direction * lp.inverse_row.values[row]
    return LP_INFEASIBLE


cdef inline LpStatus iterate(DualSimplex* lp, uint32_t position) noexcept nogil:
    """LP_PAUSED if the solve goes on."""
    cdef Basis* basis = &lp.basis
    cdef Basic* basic = &basis.basics[position]
    cdef int8_t direction = 1 if basic.value < basic.lower else -1
    cdef double pivot, error
    compute_inverse_row(lp, position)
    basis.matrix.price(&lp.inverse_row, basis.columns.sides.data, lp.pivot_row)
    entering = choose_entering(lp, direction, violation_of(basic))
    if entering == NONE:
        return finish_with_ray(lp, direction)
    pivot = compute_pivot_column(lp, entering)
    error = fabs(pivot - lp.pivot_column.values[position]) / fabs(pivot)
    if not error < MOST_ERROR:
        if lp.probe_pivots or (basis.updates == 0 and not error < 0.1):
            return finish(lp, LP_FAILED)
        if basis.updates:
            basis.drop_factors()
            return LP_PAUSED
    flip_bounds(lp)
    exchange(lp, position, direction, entering)
    update_factors(lp, position)
    basis.work += 150
    return LP_PAUSED


cdef inline void copy_state(Variables* target, Variables* source) noexcept nogil:
    target.values.copy_from(source.values)
    target.reduced_costs.copy_from(source.reduced_costs)
    target.sides.copy_from(source.sides)
    target.positions.copy_from(source.positions)


cdef cppclass DualSimplex(LpSolver):
    void start(Context* context, uint32_t most_tight_rows) noexcept nogil:
        this.context = context
        this.most_tight_rows = most_tight_rows
        this.basis.stop = &context.stop

    void add_column() noexcept nogil:
        add_variable(&this.basis.columns, 0, 1, NONE)
        this.basis.matrix.add_column()
        this.basis.costs.push(0)
        this.basis.is_stale = True
        this.values.push(0)

    void set_cost(uint32_t column, double cost) noexcept nogil:
        this.basis.costs[column] = cost
        this.basis.is_stale = True

    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil:
        cdef Variables* columns = &this.basis.columns
        cdef Matrix* matrix = &this.basis.matrix
        cdef bint was_fixed = columns.lower[column] == columns.upper[column]
        cdef uint64_t size = matrix.by_column[column].size if matrix.is_priced[column] else 0
        matrix.fixed_entries -= min(matrix.fixed_entries, size if was_fixed else 0)
        matrix.fixed_entries += size if lower == upper else 0
        columns.lower[column], columns.upper[column] = lower, upper
        this.basis.is_stale |= this.basis.rebounded.size > 4 * columns.sides.size + 1000
        if not this.basis.is_stale:
            this.basis.rebounded.push(column)

    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil:
        this.basis.drop_factors()
        this.basis.matrix.add_row(entries)
        add_variable(&this.basis.slacks, -upper, -lower, 0)
        for entry in entries:  # a guess
            if this.basis.columns.positions[entry.index] != NONE:
                this.basis.slacks.weights.data[this.multipliers.size] += (
                    entry.value * entry.value * this.basis.columns.weights[entry.index])
        this.multipliers.push(0)

    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil:
        this.basis.slacks.lower[row], this.basis.slacks.upper[row] = -upper, -lower
        this.basis.is_stale = True

    bint is_slack(uint32_t row) noexcept nogil:
        return this.basis.slacks.positions[row] != NONE

    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil:
        cdef Variables* slacks = &this.basis.slacks
        cdef Variables kept
        this.basis.drop_factors()
        this.basis.matrix.remove_rows(is_doomed)
        for row in range(is_doomed.size):
            if not is_doomed[row]:
                this.multipliers[kept.sides.size] = this.multipliers[row]
                add_variable(&kept, slacks.lower[row], slacks.upper[row], slacks.positions[row])
                kept.values[kept.sides.size - 1] = slacks.values[row]
                kept.weights[kept.sides.size - 1] = slacks.weights[row]
        copy_state(slacks, &kept)
        slacks.lower.swap(kept.lower)
        slacks.upper.swap(kept.upper)
        slacks.weights.swap(kept.weights)
        this.multipliers.truncate(slacks.sides.size)

    bint is_basic(uint32_t column) noexcept nogil:
        return this.basis.columns.positions[column] != NONE

    void start_at(Vec[double]& point, Vec[uint8_t]& is_basic) noexcept nogil:
        cdef Basis* basis = &this.basis
        basis.slacks.positions.fill(NONE)
        basis.slacks.values.fill(0)
        basis.columns.values.copy_from(point)
        for column in range(point.size):
            basis.columns.positions.data[column] = 0 if is_basic[column] else NONE
            for entry in basis.matrix.by_column[column]:
                basis.slacks.values[entry.index] -= entry.value * point[column]
        basis.work += 5 * point.size + basis.matrix.priced_entries

    LpStatus solve(double cutoff) noexcept nogil:
        cdef Basis* basis = &this.basis
        cdef Stop* stop = &this.context.stop
        cdef uint64_t began
        while basis.prepare():
            began = stop.ticks
            position = choose_leaving(this)
            if not isfinite(basis.objective):
                basis.drop_factors()
                return finish(this, LP_FAILED)
            if position == NONE:
                return finish(this, LP_OPTIMAL)
            if basis.objective > cutoff:
                return finish(this, LP_CUT_OFF)
            if this.probe_pivots and this.pivots >= this.probe_pivots:
                return finish(this, LP_PAUSED)
            if this.pivots > PIVOTS_PER_VARIABLE * (10ULL + basis.costs.size + basis.basics.size):
                return finish(this, LP_FAILED)
            if this.idle_pivots > MOST_IDLE_PIVOTS + basis.basics.size and not this.has_stalled:
                this.has_stalled = True
                return finish(this, LP_STALLED)
            if not this.probe_pivots and (basis.markowitz.columns.size + basis.updates
                                          >= this.most_tight_rows):
                return finish(this, LP_TOO_LARGE)
            this.pivots += 1
            status = iterate(this, position)
            if status != LP_PAUSED:
                return status
            this.context.statistics.pivots += 1
            basis.charge()
            this.pivot_ticks += 0.1 * (stop.ticks - began - this.pivot_ticks)
            if user_stopped(stop) if this.probe_pivots else should_yield(stop):
                break
        this.objective = basis.objective
        return LP_PAUSED

    void recover() noexcept nogil:
        if this.pivots_at_recovery != this.context.statistics.pivots and not this.probe_pivots:
            this.pivots_at_recovery = this.context.statistics.pivots
            this.basis.drop_factors()

    bint tableau_row(uint32_t column, Vec[Entry]& combination) noexcept nogil:
        if not this.basis.prepare() or this.basis.columns.positions[column] == NONE:
            return False
        compute_inverse_row(this, this.basis.columns.positions[column])
        combination.clear()
        for row in this.inverse_row.support:
            combination.push(Entry(row, this.inverse_row.values[row]))
        this.basis.charge()
        return True

    bint begin_probes(uint32_t pivots) noexcept nogil:
        if not this.basis.prepare():
            return False
        this.probe_pivots, this.saved_objective = pivots, this.basis.objective
        copy_state(&this.saved_columns, &this.basis.columns)
        copy_state(&this.saved_slacks, &this.basis.slacks)
        this.saved_basics.copy_from(this.basis.basics)
        this.saved_infeasible.copy_from(this.basis.infeasible)
        this.basis.work += this.values.size + 3 * this.multipliers.size
        return True

    void undo_probe() noexcept nogil:
        this.objective = this.basis.objective = this.saved_objective
        this.pivots = 0
        this.basis.factor.column_etas.clear()
        this.basis.rebounded.clear()
        if not this.basis.is_factorised:
            return
        copy_state(&this.basis.columns, &this.saved_columns)
        copy_state(&this.basis.slacks, &this.saved_slacks)
        this.basis.basics.copy_from(this.saved_basics)
        this.basis.infeasible.copy_from(this.saved_infeasible)
        this.basis.work += this.values.size + 3 * this.multipliers.size

    void end_probes() noexcept nogil:
        this.probe_pivots = 0

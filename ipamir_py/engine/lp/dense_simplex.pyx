from libc.math cimport INFINITY, fabs, isfinite
from libc.stdint cimport int8_t

from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.lp.basis cimport LpVariable, is_row, variable_at
from ipamir_py.engine.lp.inverse cimport NEGLIGIBLE, add_multiple, row_at
from ipamir_py.engine.lp.ratio_test cimport Breakpoint
from ipamir_py.engine.lp.solver cimport (
    LP_CUT_OFF, LP_FAILED, LP_INFEASIBLE, LP_OPTIMAL, LP_PAUSED, LP_TOO_LARGE)

cdef extern from *:
    const double PRIMAL_TOLERANCE "1e-7"
    const double SIDE_TOLERANCE "1e-8"
    const double PIVOT_TOLERANCE "1e-7"
    const double SOUND_PIVOT "1e-4"  # a row with a lower rate goes to its other bound if it can
    const double MOST_ERROR "1e-7"

cdef enum:
    REFRESH_INTERVAL = 200  # pivots
    PIVOTS_PER_UNKNOWN = 10  # in one solve; more means that it cycles


cdef inline double* value_of(DenseSimplex* lp, uint32_t variable) noexcept nogil:
    return &lp.activities[variable >> 1] if is_row(variable) else &lp.values[variable >> 1]


cdef inline double bound_at_side(LpVariable* variable) noexcept nogil:
    return variable.upper if variable.side < 0 else variable.lower


cdef inline void shift(DenseSimplex* lp, uint32_t column, double distance) noexcept nogil:
    cdef Vec[Entry]* entries = &lp.basis.by_column[column]
    lp.values[column] += distance
    lp.objective += lp.costs[column] * distance
    for entry in entries[0]:
        lp.activities[entry.index] += entry.value * distance
    lp.context.stop.ticks += 1 + entries.size // 6


cdef inline void move_to_side(DenseSimplex* lp, uint32_t name) noexcept nogil:
    cdef double distance = bound_at_side(variable_at(&lp.basis, name)) - value_of(lp, name)[0]
    if distance != 0:
        lp.is_unsettled = True
        if not is_row(name):
            shift(lp, name >> 1, distance)


cdef inline void choose_side(DenseSimplex* lp, uint32_t name) noexcept nogil:
    """Of an unknown that is not basic. It stays where it is if its reduced cost allows."""
    cdef LpVariable* variable = variable_at(&lp.basis, name)
    if variable.lower == variable.upper:
        variable.side = 0
    elif fabs(variable.reduced_cost) > SIDE_TOLERANCE:
        variable.side = 1 if variable.reduced_cost > 0 else -1
    else:
        variable.side = 1 if 2 * value_of(lp, name)[0] < variable.lower + variable.upper else -1
    move_to_side(lp, name)


cdef inline void settle(DenseSimplex* lp) noexcept nogil:
    """Moves the basic columns so that each tight row is at its bound."""
    cdef Basis* basis = &lp.basis
    cdef double gap
    if not lp.is_unsettled:
        return
    lp.is_unsettled = False
    basis.scratch.clear()
    for row in basis.tight_rows:
        gap = bound_at_side(&basis.rows[row]) - lp.activities[row]
        basis.scratch.push(gap if fabs(gap) > NEGLIGIBLE else 0)
    basis.inverse.multiply(basis.scratch, lp.edge_products)
    for basis_row in range(basis.inverse.size):
        if fabs(lp.edge_products[basis_row]) > 0.01 * NEGLIGIBLE:
            shift(lp, basis.basic_columns[basis_row], lp.edge_products[basis_row])


cdef inline double price_afresh(DenseSimplex* lp) noexcept nogil:
    """Returns how far the reduced costs of the basic columns are from 0."""
    cdef Basis* basis = &lp.basis
    cdef uint32_t size = basis.inverse.size
    cdef double error = 0, largest = 1
    basis.scratch.clear()
    basis.scratch.grow(size)
    for basis_row in range(size):
        cost = lp.costs[basis.basic_columns[basis_row]]
        largest = max(largest, fabs(cost))
        add_multiple(basis.scratch.data, row_at(&basis.inverse, basis_row), cost, size)
    for column in range(basis.columns.size):
        basis.columns[column].reduced_cost = lp.costs[column]
    for basis_column in range(size):
        basis.rows[basis.tight_rows[basis_column]].reduced_cost = basis.scratch[basis_column]
        entries = &basis.by_row[basis.tight_rows[basis_column]]
        for entry in entries[0]:
            basis.columns[entry.index].reduced_cost -= basis.scratch[basis_column] * entry.value
        lp.context.stop.ticks += (entries.size + size // 4) // 6
    for column in basis.basic_columns:
        error += fabs(basis.columns[column].reduced_cost)
    return error / largest


cdef inline void refresh(DenseSimplex* lp, bint is_in_doubt) noexcept nogil:
    """Works out again all that pivots only update."""
    cdef Basis* basis = &lp.basis
    if is_in_doubt or not price_afresh(lp) < MOST_ERROR:
        basis.refactorise()
        price_afresh(lp)
    lp.activities.fill(0)
    lp.objective = 0
    for column in range(basis.columns.size):
        value = lp.values[column]
        lp.values[column] = 0
        if value != 0 and isfinite(value):
            shift(lp, column, value)
        if basis.columns[column].position == NONE:
            choose_side(lp, 2 * column)
    for row in basis.tight_rows:
        choose_side(lp, 2 * row + 1)
    lp.context.stop.ticks += basis.columns.size // 2
    lp.is_unsettled = True
    lp.age = 0


cdef inline double violation_of(LpVariable* variable, double value) noexcept nogil:
    return max(variable.lower - value, value - variable.upper)


cdef inline uint32_t choose_leaving(DenseSimplex* lp) noexcept nogil:
    cdef Basis* basis = &lp.basis
    cdef uint32_t leaving = NONE
    cdef double best = 0, violation
    for column in basis.basic_columns:
        violation = violation_of(&basis.columns[column], lp.values[column])
        if violation > PRIMAL_TOLERANCE and violation ** 2 > best * basis.columns[column].weight:
            leaving, best = 2 * column, violation ** 2 / basis.columns[column].weight
    for row in range(basis.rows.size):
        violation = violation_of(&basis.rows[row], lp.activities[row])
        if (violation > PRIMAL_TOLERANCE and violation ** 2 > best * basis.rows[row].weight
                and basis.rows[row].position == NONE):
            leaving, best = 2 * row + 1, violation ** 2 / basis.rows[row].weight
    lp.context.stop.ticks += 2 + (basis.inverse.size + basis.rows.size) // 5
    return leaving


cdef inline uint32_t choose_entering(
    DenseSimplex* lp, double direction, double violation
) noexcept nogil:
    """Returns its index in the pivot row."""
    cdef Vec[Breakpoint]* breakpoints = &lp.ratio_test.breakpoints
    cdef LpVariable* variable
    cdef double rate
    breakpoints.clear()
    breakpoints.reserve(lp.basis.pivot_row.size)
    for index in range(lp.basis.pivot_row.size):
        entry = lp.basis.pivot_row[index]
        variable = variable_at(&lp.basis, entry.index)
        rate = direction * variable.side * entry.value
        if rate > PIVOT_TOLERANCE:
            breakpoints.push_reserved(Breakpoint(
                index, rate, max(variable.side * variable.reduced_cost, 0) / rate,
                INFINITY if is_row(entry.index) and rate > SOUND_PIVOT
                else rate * (variable.upper - variable.lower)))
    lp.context.stop.ticks += lp.basis.pivot_row.size // 2
    return lp.ratio_test.choose(violation, &lp.context.stop)


cdef inline void update_reduced_costs(
    DenseSimplex* lp, uint32_t leaving, Entry entering
) noexcept nogil:
    cdef LpVariable* variable = variable_at(&lp.basis, entering.index)
    cdef double step = variable.side * max(variable.side * variable.reduced_cost,
                                           0) / entering.value
    if step != 0:
        for entry in lp.basis.pivot_row:
            variable_at(&lp.basis, entry.index).reduced_cost -= step * entry.value
    variable.reduced_cost = 0
    variable_at(&lp.basis, leaving).reduced_cost = step


cdef inline void add_to_rows(
    DenseSimplex* lp, uint32_t column, double move, double product
) noexcept nogil:
    cdef Vec[Entry]* entries = &lp.basis.by_column[column]
    for entry in entries[0]:
        lp.row_moves.data[entry.index] += entry.value * move
        lp.row_products.data[entry.index] += entry.value * product
    lp.context.stop.ticks += 1 + entries.size // 5


cdef inline void update_weight(
    LpVariable* variable, double factor, double product, double leaving_weight, double least
) noexcept nogil:
    variable.weight = max(least, variable.weight + factor * (factor * leaving_weight - 2 * product))


cdef inline void update_point(
    DenseSimplex* lp, uint32_t leaving, Entry entering, double step
) noexcept nogil:
    """The entering unknown moves by `step`. Also updates the weights (Forrest and Goldfarb)."""
    cdef Basis* basis = &lp.basis
    cdef double weight = is_row(leaving), move
    for value in basis.per_column:
        weight += value * value
    basis.inverse.multiply(basis.per_column, lp.edge_products)
    for basis_row in range(basis.inverse.size):
        column, move = basis.basic_columns[basis_row], basis.pivot_column[basis_row]
        if fabs(move) + fabs(lp.edge_products[basis_row]) < NEGLIGIBLE:
            continue
        add_to_rows(lp, column, move, lp.edge_products[basis_row])
        update_weight(&basis.columns[column], move / entering.value, lp.edge_products[basis_row],
                      weight, 1e-4)
        lp.values[column] += step * move
        lp.objective += step * move * lp.costs[column]
    if not is_row(entering.index):
        add_to_rows(lp, entering.index >> 1, 1, 0)
        lp.values[entering.index >> 1] += step
        lp.objective += step * lp.costs[entering.index >> 1]
    for row in range(basis.rows.size):
        move = lp.row_moves[row]
        if move != 0:
            lp.activities[row] += step * move
            update_weight(&basis.rows[row], move / entering.value, lp.row_products[row], weight, 1)
        lp.row_moves[row] = lp.row_products[row] = 0
    lp.context.stop.ticks += (basis.rows.size + basis.inverse.size) // 4
    variable_at(basis, entering.index).weight = max(weight / entering.value ** 2, 1e-4)


cdef inline double pivot_by_column(
    DenseSimplex* lp, uint32_t leaving, uint32_t entering
) noexcept nogil:
    """The pivot once more, by another way: a test of the inverse."""
    cdef Basis* basis = &lp.basis
    cdef double total = 0
    if not is_row(leaving):
        return basis.pivot_column[variable_at(basis, leaving).position]
    entries = &basis.by_row[leaving >> 1]
    for entry in entries[0]:
        if basis.columns[entry.index].position != NONE:
            total += entry.value * basis.pivot_column[basis.columns[entry.index].position]
        elif 2 * entry.index == entering:
            total += entry.value
    return total


cdef inline void pivot(
    DenseSimplex* lp, uint32_t leaving, int8_t direction, Entry entering
) noexcept nogil:
    cdef Basis* basis = &lp.basis
    cdef LpVariable* variable = variable_at(basis, leaving)
    basis.compute_pivot_column(entering.index)
    if lp.age and not (fabs(pivot_by_column(lp, leaving, entering.index) - entering.value)
                       < 100 * MOST_ERROR * fabs(entering.value)):
        refresh(lp, True)
        return
    for index in lp.ratio_test.flipped:
        variable_at(basis, basis.pivot_row[index].index).side *= -1
        move_to_side(lp, basis.pivot_row[index].index)
    settle(lp)
    update_reduced_costs(lp, leaving, entering)
    variable.side = 0 if variable.lower == variable.upper else direction
    update_point(lp, leaving, entering,
                 (bound_at_side(variable) - value_of(lp, leaving)[0]) / entering.value)
    basis.exchange(leaving, entering.index, entering.value)
    lp.age += 1


cdef inline LpStatus finish(DenseSimplex* lp, LpStatus status) noexcept nogil:
    lp.pivots = 0
    lp.multipliers.fill(0)
    for row in lp.basis.tight_rows:
        lp.multipliers[row] = lp.basis.rows[row].reduced_cost
    return status


cdef inline LpStatus finish_with_ray(
    DenseSimplex* lp, uint32_t leaving, double direction
) noexcept nogil:
    finish(lp, LP_INFEASIBLE)
    for index in range(lp.basis.inverse.size):
        lp.multipliers[lp.basis.tight_rows[index]] = -direction * lp.basis.per_column[index]
    if is_row(leaving):
        lp.multipliers[leaving >> 1] = direction
    return LP_INFEASIBLE


cdef cppclass DenseSimplex(LpSolver):
    void start(Context* context, uint32_t most_tight_rows) noexcept nogil:
        this.context = context
        this.most_tight_rows = most_tight_rows
        this.basis.stop = this.basis.inverse.stop = &context.stop

    void add_column() noexcept nogil:
        this.basis.columns.push(LpVariable(0, 1, 0, 1, NONE, 1))
        this.basis.by_column.push_blank()
        this.basis.scattered.push(0)
        this.costs.push(0)
        this.values.push(0)

    void set_cost(uint32_t column, double cost) noexcept nogil:
        this.costs[column] = cost
        this.age = REFRESH_INTERVAL

    void set_bounds(uint32_t column, double lower, double upper) noexcept nogil:
        cdef LpVariable* variable = &this.basis.columns[column]
        variable.lower, variable.upper = lower, upper
        if variable.position == NONE:
            choose_side(this, 2 * column)

    void add_row(Vec[Entry]& entries, double lower, double upper) noexcept nogil:
        cdef Basis* basis = &this.basis
        cdef double activity = 0, weight = 1
        for entry in entries:
            basis.by_column[entry.index].push(Entry(basis.rows.size, entry.value))
            activity += entry.value * this.values[entry.index]
        basis.by_row.push_blank().copy_from(entries)
        basis.express(2 * basis.rows.size + 1)
        for value in basis.per_column:
            weight += value * value
        basis.rows.push(LpVariable(lower, upper, 0, weight, NONE, 0))
        this.activities.push(activity)
        this.multipliers.push(0)
        this.row_moves.push(0)
        this.row_products.push(0)

    void set_row_bounds(uint32_t row, double lower, double upper) noexcept nogil:
        this.basis.rows[row].lower, this.basis.rows[row].upper = lower, upper
        if not this.is_slack(row):
            choose_side(this, 2 * row + 1)

    bint is_slack(uint32_t row) noexcept nogil:
        return this.basis.rows[row].position == NONE

    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil:
        cdef uint32_t kept = 0
        this.basis.remove_rows(is_doomed)
        for row in range(is_doomed.size):
            this.activities[kept] = this.activities[row]
            kept += not is_doomed[row]
        this.activities.truncate(kept)
        this.multipliers.truncate(kept)
        this.row_moves.truncate(kept)
        this.row_products.truncate(kept)

    LpStatus solve(double cutoff) noexcept nogil:
        cdef Basis* basis = &this.basis
        cdef int8_t direction
        while this.pivots < PIVOTS_PER_UNKNOWN * (1ULL + basis.columns.size + basis.rows.size):
            if this.age >= REFRESH_INTERVAL:
                refresh(this, False)
            settle(this)
            leaving = choose_leaving(this)
            if leaving == NONE:
                return finish(this, LP_OPTIMAL if isfinite(this.objective) else LP_FAILED)
            if this.objective > cutoff:
                return finish(this, LP_CUT_OFF)
            if basis.inverse.size >= this.most_tight_rows:
                return finish(this, LP_TOO_LARGE)
            variable, value = variable_at(basis, leaving), value_of(this, leaving)[0]
            direction = 1 if value < variable.lower else -1
            basis.compute_pivot_row(leaving)
            index = choose_entering(this, direction, violation_of(variable, value))
            if index == NONE:
                return finish_with_ray(this, leaving, direction)
            pivot(this, leaving, direction, basis.pivot_row[index])
            this.pivots += 1
            this.context.statistics.pivots += 1
            if should_yield(&this.context.stop):
                return LP_PAUSED
        return finish(this, LP_FAILED)

    void recover() noexcept nogil:
        if this.pivots_at_recovery != this.context.statistics.pivots:
            this.pivots_at_recovery = this.context.statistics.pivots
            refresh(this, True)

    bint tableau_row(uint32_t column, Vec[Entry]& combination) noexcept nogil:
        if this.basis.columns[column].position == NONE:
            return False
        this.basis.express(2 * column)
        combination.clear()
        for basis_column in range(this.basis.inverse.size):
            if this.basis.per_column[basis_column] != 0:
                combination.push(Entry(this.basis.tight_rows[basis_column],
                                       this.basis.per_column[basis_column]))
        return True

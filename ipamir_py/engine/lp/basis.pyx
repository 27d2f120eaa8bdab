from libc.math cimport fabs

from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.stop cimport user_stopped
from ipamir_py.engine.lp.solver cimport Entry
from ipamir_py.engine.lp.sparse_vector cimport add_to, clear_vector, list_support, resize_vector

cdef extern from *:
    const double SIDE_TOLERANCE "1e-8"

cdef enum:
    WORK_PER_TICK = 10


cdef inline void begin_factorising(Basis* basis) noexcept nogil:
    cdef Markowitz* markowitz = &basis.markowitz
    markowitz.begin(&basis.factor, &basis.matrix.by_column, basis.slacks.sides.size)
    for row in range(basis.slacks.sides.size):
        if basis.slacks.positions[row] != NONE:
            markowitz.take_slack(row)
    for column in range(basis.costs.size):
        if basis.columns.positions[column] != NONE:
            markowitz.columns.push(column)
    markowitz.take_singletons()
    basis.is_factorising, basis.fresh_work = True, 0


cdef inline void take_positions(Basis* basis) noexcept nogil:
    cdef uint32_t rows = basis.slacks.sides.size, name, index
    for column in basis.markowitz.columns:
        basis.columns.positions[column] = NONE
    basis.basics.clear()
    for row in range(rows):
        index = basis.markowitz.owners[row]
        name = 2 * row + 1 if index == NONE else 2 * index
        kind, index = kind_of(basis, name), name >> 1
        kind.positions[index], kind.sides[index] = row, 0
        basis.basics.push(Basic(0, 0, 0, kind.weights[index], name, False))
    basis.infeasible.reserve(rows + 1)
    resize_vector(&basis.moves, rows)
    basis.is_factorised = basis.is_stale = True
    basis.is_factorising, basis.updates = False, 0
    basis.fresh_work += 3 * basis.matrix.priced_entries + 12 * basis.costs.size + 40 * rows


cdef inline bint factorise(Basis* basis) noexcept nogil:
    cdef bint goes_on = True
    basis.charge()
    if not basis.is_factorising:
        begin_factorising(basis)
    while goes_on:
        goes_on = basis.markowitz.step()
        basis.fresh_work += basis.factor.work
        basis.charge()
        if goes_on and basis.fresh_work > basis.stop.poll_interval and user_stopped(basis.stop):
            return False
    take_positions(basis)
    return True


cdef inline double choose_side(Variables* kind, uint32_t index) noexcept nogil:
    """Of one that is not basic. It stays where it is if it may. Returns its new value."""
    cdef double lower = kind.lower[index], upper = kind.upper[index]
    if lower == upper:
        kind.sides[index] = 0
    elif fabs(kind.reduced_costs[index]) > SIDE_TOLERANCE:
        kind.sides.data[index] = 1 if kind.reduced_costs[index] > 0 else -1
    else:
        kind.sides.data[index] = 1 if 2 * kind.values[index] < lower + upper else -1
    return upper if kind.sides[index] < 0 else lower


cdef inline void price_afresh(Basis* basis) noexcept nogil:
    cdef SparseVector* multipliers = &basis.moves
    cdef Variables* columns = &basis.columns
    cdef Vec[Entry] products
    clear_vector(multipliers)
    for position in range(basis.basics.size):
        name = basis.basics[position].name
        multipliers.values.data[position] = 0 if is_slack_name(name) else basis.costs[name >> 1]
    list_support(multipliers)
    basis.factor.solve_transposed(multipliers, False)
    for row in range(basis.basics.size):
        basis.slacks.reduced_costs.data[row] = (
            -multipliers.values[row] if basis.slacks.positions[row] == NONE else 0)
    basis.matrix.fixed_entries = 0
    for column in range(basis.costs.size):
        columns.reduced_costs[column] = 0
        columns.sides[column] = columns.positions[column] == NONE
        if columns.sides[column]:
            columns.reduced_costs[column] = basis.costs[column]
        if basis.matrix.is_priced[column]:
            if columns.lower[column] == columns.upper[column]:
                basis.matrix.fixed_entries += basis.matrix.by_column[column].size
        elif columns.lower[column] != columns.upper[column]:
            basis.matrix.start_pricing(column)
    basis.matrix.price(multipliers, columns.sides.data, products)
    for product in products:
        columns.reduced_costs[product.index] -= product.value
    clear_vector(multipliers)


cdef inline void refresh(Basis* basis) noexcept nogil:
    """Works out again all that pivots only update."""
    cdef double* sums = basis.moves.values.data
    cdef double usual_size = basis.moves.usual_size, value
    price_afresh(basis)
    basis.objective = 0
    for column in range(basis.costs.size):
        if basis.columns.positions[column] == NONE:
            value = basis.columns.values[column] = choose_side(&basis.columns, column)
            if value != 0:
                basis.objective += value * basis.costs[column]
                basis.work += 10 + basis.matrix.by_column[column].size
                for entry in basis.matrix.by_column[column]:
                    sums[entry.index] -= value * entry.value
    for row in range(basis.basics.size):
        if basis.slacks.positions[row] == NONE:
            basis.slacks.values[row] = choose_side(&basis.slacks, row)
            sums[row] -= basis.slacks.values[row]
    list_support(&basis.moves)
    basis.factor.solve(&basis.moves, False)
    basis.infeasible.clear()
    for position in range(basis.basics.size):
        basic = &basis.basics[position]
        kind, index = kind_of(basis, basic.name), basic.name >> 1
        basic.value, basic.is_listed = sums[position], False
        basic.lower, basic.upper = kind.lower[index], kind.upper[index]
        basis.objective += 0 if is_slack_name(basic.name) else basic.value * basis.costs[index]
        list_if_infeasible(basis, position)
    clear_vector(&basis.moves)
    basis.moves.usual_size = usual_size
    basis.rebounded.clear()
    basis.is_stale = False
    basis.work += 10 * basis.costs.size + 25 * basis.basics.size


cdef inline void apply_bounds(Basis* basis, uint32_t column) noexcept nogil:
    cdef Variables* columns = &basis.columns
    cdef uint32_t position = columns.positions[column]
    cdef double lower = columns.lower[column], upper = columns.upper[column]
    if lower != upper and not basis.matrix.is_priced[column]:
        basis.matrix.start_pricing(column)
    if position != NONE:
        basis.basics[position].lower, basis.basics[position].upper = lower, upper
        list_if_infeasible(basis, position)
        return
    if columns.sides[column] == 0 and not lower == upper == columns.values[column]:
        columns.reduced_costs[column] = basis.costs[column] + basis.matrix.dot(
            column, basis.slacks.reduced_costs.data)
    basis.move(2 * column, choose_side(columns, column))


cdef cppclass Basis:
    void drop_factors() noexcept nogil:
        if this.is_factorised:
            for basic in this.basics:
                kind_of(this, basic.name).weights[basic.name >> 1] = min(basic.weight, 1e30)
        this.is_factorised = this.is_factorising = False

    bint prepare() noexcept nogil:
        if not (this.is_factorised or factorise(this)):
            return False
        if this.is_stale:
            refresh(this)
        elif this.rebounded.size:
            for column in this.rebounded:
                apply_bounds(this, column)
            this.work += 6 * this.rebounded.size
            this.rebounded.clear()
            this.settle()
        return True

    void move(uint32_t name, double value) noexcept nogil:
        cdef Variables* kind = kind_of(this, name)
        cdef uint32_t index = name >> 1
        cdef double distance = value - kind.values[index]
        if distance == 0:
            return
        kind.values[index] = value
        this.objective += distance * kind.reduced_costs[index]
        if is_slack_name(name):
            add_to(&this.moves, index, distance)
            return
        for entry in this.matrix.by_column[index]:
            add_to(&this.moves, entry.index, distance * entry.value)
        this.work += 20 + 3 * this.matrix.by_column[index].size

    void settle() noexcept nogil:
        if this.moves.support.size:
            this.factor.solve(&this.moves, False)
            this.move_basics(&this.moves, 1)
            clear_vector(&this.moves)

    void move_basics(SparseVector* column, double step) noexcept nogil:
        for position in column.support:
            this.basics[position].value -= step * column.values[position]
            list_if_infeasible(this, position)
        this.work += 2 * column.support.size

    void charge() noexcept nogil:
        this.work += this.factor.work + this.matrix.work
        this.stop.ticks += this.work // WORK_PER_TICK
        this.work, this.factor.work, this.matrix.work = this.work % WORK_PER_TICK, 0, 0

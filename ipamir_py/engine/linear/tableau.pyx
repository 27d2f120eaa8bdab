from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from ipamir_py.engine.base.literals cimport NONE, is_negative, positive, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.linear.program cimport Row, is_free


cdef extern from *:
    const double TOLERANCE "1e-6"
    const double PERTURBATION "1e-6"
    const double NEGLIGIBLE "1e-11"


cdef enum:
    MOST_AGE = 5000  # then rounding errors are shed by starting over


cdef inline double* cells_of(Tableau* tableau, uint32_t unknown) noexcept nogil:
    return tableau.cells.data + <size_t>unknown * tableau.columns.size


cdef inline void add_multiple(
    double* target, const double* source, double factor, size_t size
) noexcept nogil:
    for index in range(size):
        target[index] += factor * source[index]


cdef inline void take_unknowns(Tableau* tableau) noexcept nogil:
    cdef Program* program = tableau.program
    cdef uint64_t state = 0
    cdef double dearest = 1
    tableau.variables.clear()
    tableau.unknown_of.clear()
    tableau.costs.clear()
    for variable in range(program.costs.size):
        tableau.unknown_of.push(tableau.variables.size if is_free(program, variable) else NONE)
        if is_free(program, variable):
            tableau.variables.push(variable)
            dearest = max(dearest, <double>program.costs[variable])
    tableau.unit = 1 / dearest
    for variable in tableau.variables:
        tableau.costs.push(program.costs[variable] * tableau.unit
                           + PERTURBATION * (1000 + random_below(&state, 1000)) / 2000)


cdef inline void take_row(Tableau* tableau, uint32_t number) noexcept nogil:
    cdef Row* row = &tableau.program.rows[number]
    cdef double demand = row.missing, norm = 0, factor
    for place in range(row.start, row.end):
        term = tableau.program.terms[place]
        if is_free(tableau.program, var_of(term.item)):
            factor = term.weight
            norm += factor * factor
            if is_negative(term.item):
                demand -= factor
                factor = -factor
            tableau.entry_unknowns.push(tableau.unknown_of[var_of(term.item)])
            tableau.entry_factors.push(factor)
    tableau.row_numbers.push(number)
    tableau.row_starts.push(tableau.entry_factors.size)
    tableau.demands.push(demand)
    tableau.inverse_norms.push(1 / norm)


cdef inline void reset_basis(Tableau* tableau) noexcept nogil:
    """Every unknown is at a bound."""
    tableau.columns.clear()
    tableau.column_of.clear()
    tableau.basics.clear()
    for unknown in range(tableau.variables.size):
        tableau.columns.push(Column(NONE, unknown))
        tableau.column_of.push(unknown)
    tableau.reduced_costs.copy_from(tableau.costs)
    tableau.age = 0


cdef inline void shift_column(Tableau* tableau, uint32_t column, double distance) noexcept nogil:
    for unknown in tableau.basics:
        tableau.point[unknown] += distance * cells_of(tableau, unknown)[column]
    if tableau.columns[column].row == NONE:
        tableau.point[tableau.columns[column].unknown] += distance
    tableau.program.stop.ticks += tableau.basics.size // 8


cdef inline double find_violation(Tableau* tableau) noexcept nogil:
    """Sets `violated` to the constraint that is furthest off, and returns by how much, or 0."""
    cdef double* point = tableau.point.data
    cdef double best = 0, amount = 0, off
    for unknown in tableau.basics:
        off = max(tableau.lowest[unknown] - point[unknown],
                  point[unknown] - tableau.highest[unknown])
        if off > TOLERANCE and off * off > best:
            best, amount, tableau.violated = off * off, off, Column(NONE, unknown)
    for row in range(tableau.demands.size):
        if tableau.program.rows[tableau.row_numbers[row]].missing <= 0:
            continue
        off = tableau.demands[row]
        for place in range(tableau.row_starts[row], tableau.row_starts[row + 1]):
            off -= tableau.entry_factors[place] * point[tableau.entry_unknowns[place]]
        if off > TOLERANCE and off * off * tableau.inverse_norms[row] > best:
            best = off * off * tableau.inverse_norms[row]
            amount, tableau.violated = off, Column(row, NONE)
    tableau.program.stop.ticks += 4 + (tableau.entry_factors.size + 2 * tableau.demands.size) // 10
    return amount


cdef inline void add_to_line(Tableau* tableau, uint32_t unknown, double factor) noexcept nogil:
    if tableau.column_of[unknown] != NONE:
        tableau.line[tableau.column_of[unknown]] += factor
    else:
        add_multiple(tableau.line.data, cells_of(tableau, unknown), factor, tableau.line.size)
        tableau.program.stop.ticks += tableau.line.size // 24


cdef inline double expand_violated(Tableau* tableau) noexcept nogil:
    """Sets `line`. Returns -1 if the constraint is an upper bound, and otherwise 1."""
    cdef uint32_t row = tableau.violated.row, unknown = tableau.violated.unknown
    cdef double side = 1
    tableau.line.fill(0)
    if row == NONE:
        side = -1 if tableau.point[unknown] > tableau.highest[unknown] else 1
        add_to_line(tableau, unknown, side)
    else:
        for place in range(tableau.row_starts[row], tableau.row_starts[row + 1]):
            add_to_line(tableau, tableau.entry_unknowns[place], tableau.entry_factors[place])
    return side


cdef inline void list_candidates(Tableau* tableau) noexcept nogil:
    """The columns that can lessen the violation, with the cost per unit. Ties go to steep ones."""
    cdef uint32_t count = 0
    for column in range(tableau.columns.size):
        tableau.candidates.data[count] = column
        count += tableau.sides[column] * tableau.line[column] > TOLERANCE
    tableau.ratios.clear()
    for index in range(count):
        column = tableau.candidates[index]
        tableau.ratios.push((fabs(tableau.reduced_costs[column]) + NEGLIGIBLE)
                            / fabs(tableau.line[column]))
    tableau.program.stop.ticks += tableau.columns.size // 3


cdef inline uint32_t choose_entering(Tableau* tableau, double* violation) noexcept nogil:
    """Moves cheaper columns to their other bound while that is not enough. NONE if nothing is."""
    cdef uint32_t best, column
    cdef double least
    list_candidates(tableau)
    tableau.ray = 0
    while tableau.ratios.size:
        best, least = 0, tableau.ratios[0]
        for index in range(1, tableau.ratios.size):
            if tableau.ratios[index] < least:
                best, least = index, tableau.ratios[index]
        tableau.program.stop.ticks += tableau.ratios.size // 8
        column = tableau.candidates[best]
        if (tableau.columns[column].row != NONE
                or fabs(tableau.line[column]) > violation[0] - TOLERANCE):
            return column
        violation[0] -= fabs(tableau.line[column])
        shift_column(tableau, column, tableau.sides[column])
        tableau.sides[column] = -tableau.sides[column]
        tableau.ray = least
        tableau.candidates[best] = tableau.candidates[tableau.ratios.size - 1]
        tableau.ratios[best] = tableau.ratios.last()
        tableau.ratios.pop()
    return NONE


cdef inline void substitute(Tableau* tableau, double* target, uint32_t column) noexcept nogil:
    cdef double factor = target[column]
    target[column] = 0
    if fabs(factor) > NEGLIGIBLE:
        add_multiple(target, tableau.line.data, factor, tableau.line.size)
        tableau.program.stop.ticks += 1 + tableau.line.size // 24


cdef inline void exchange(Tableau* tableau, uint32_t column, double side) noexcept nogil:
    """The violated constraint takes over the column."""
    cdef Column freed = tableau.columns[column]
    cdef uint32_t bound = tableau.violated.unknown
    cdef double inverse = 1 / tableau.line[column]
    cdef double* line = tableau.line.data
    # From here `line` gives the old column in terms of the new ones.
    for index in range(tableau.line.size):
        line[index] *= -inverse
    line[column] = side * inverse
    tableau.sides[column] = side
    if bound != NONE:
        for index in range(tableau.basics.size):
            if tableau.basics[index] == bound:
                tableau.basics[index] = tableau.basics.last()
        tableau.basics.pop()
        tableau.column_of[bound] = column
        tableau.point[bound] = tableau.lowest[bound] if side > 0 else tableau.highest[bound]
        if tableau.lowest[bound] == tableau.highest[bound]:
            tableau.sides[column] = 0
    for unknown in tableau.basics:
        substitute(tableau, cells_of(tableau, unknown), column)
    substitute(tableau, tableau.reduced_costs.data, column)
    if freed.row == NONE:
        tableau.basics.push(freed.unknown)
        tableau.column_of[freed.unknown] = NONE
        memcpy(cells_of(tableau, freed.unknown), line, tableau.line.size * sizeof(double))
    tableau.columns[column] = tableau.violated
    tableau.age += 1


cdef cppclass Tableau:
    void start(Program* program) noexcept nogil:
        this.program = program
        take_unknowns(this)
        this.row_numbers.clear()
        this.row_starts.clear()
        this.row_starts.push(0)
        this.entry_unknowns.clear()
        this.entry_factors.clear()
        this.demands.clear()
        this.inverse_norms.clear()
        for number in range(program.rows.size):
            if program.rows[number].missing > 0:
                take_row(this, number)
        cdef size_t size = this.variables.size
        this.cells.reserve(size * size)  # written before they are read
        this.sides.grow(size)
        this.lowest.grow(size)
        this.highest.grow(size)
        this.point.grow(size)
        this.candidates.grow(size + 1)
        this.line.clear()
        this.line.grow(size)
        reset_basis(this)
        program.stop.ticks += program.terms.size + program.costs.size

    void take_assignment() noexcept nogil:
        cdef double side
        cdef bint wanted
        if this.age > MOST_AGE:
            reset_basis(this)
        for unknown in range(this.variables.size):
            value = this.program.values[positive(this.variables[unknown])]
            this.lowest[unknown], this.highest[unknown] = value > 0, value >= 0
            column = this.column_of[unknown]
            if column == NONE:
                continue
            side = 0 if value else -1 if this.reduced_costs[column] < 0 else 1
            this.sides[column] = side
            wanted = value > 0 or side < 0
            if this.point[unknown] != wanted:
                shift_column(this, column, wanted - this.point[unknown])
                this.point[unknown] = wanted
        this.program.stop.ticks += this.variables.size // 2
        this.ray = 0

    Pivoting pivot(double limit) noexcept nogil:
        cdef double violation = find_violation(this)
        if violation == 0:
            return AT_OPTIMUM
        cdef double side = expand_violated(this)
        cdef uint32_t column = choose_entering(this, &violation)
        if column == NONE:
            this.ray += 2 * (max(limit - this.objective(), 0) + 0.01) / violation
            return ABOVE_LIMIT
        this.ray = 0
        shift_column(this, column, violation / this.line[column])
        exchange(this, column, side)
        if this.objective() > limit + PERTURBATION * this.variables.size:
            return ABOVE_LIMIT
        return GOING_ON

    double objective() noexcept nogil:
        cdef double total = 0
        for unknown in range(this.variables.size):
            total += this.costs[unknown] * this.point[unknown]
        return total

    void list_multipliers(Vec[uint32_t]& rows, Vec[double]& multipliers) noexcept nogil:
        cdef double multiplier
        rows.clear()
        multipliers.clear()
        for column in range(this.columns.size):
            if this.columns[column].row != NONE:
                multiplier = this.reduced_costs[column] - this.ray * this.line[column]
                if multiplier > 0:
                    rows.push(this.row_numbers[this.columns[column].row])
                    multipliers.push(multiplier / this.unit)
        if this.ray > 0 and this.violated.row != NONE:
            rows.push(this.row_numbers[this.violated.row])
            multipliers.push(this.ray / this.unit)

from ipamir_py.engine.base.literals cimport literal, negate, positive
from ipamir_py.engine.base.stop cimport is_stopped_after, long_step


cdef cppclass Program:
    Lit column_lit(Lit problem_lit) noexcept nogil:
        cdef Var variable = var_of(problem_lit)
        if not has_column(this, variable):
            this.columns.grow_with(variable + 1, NONE)
            this.columns[variable] = this.variables.size
            this.variables.push(variable)
            this.choice.push(False)
            this.rows_with.grow(2 * this.variables.size)
            this.costs.grow(2 * this.variables.size)
            this.fixed.grow(2 * this.variables.size)
        return (this.columns[variable] << 1) | (problem_lit & 1u)

    void set_cost(Lit lit, Weight cost) noexcept nogil:
        this.cost_version += this.costs[lit] != cost or this.costs[negate(lit)] != 0
        this.costs[lit] = cost
        this.costs[negate(lit)] = 0

    void add_row(const Lit* lits, uint32_t size, uint32_t needed) noexcept nogil:
        cdef int slack = <int>size - <int>needed
        this.propagate()
        for index in range(size):
            this.rows_with[lits[index]].push(this.rows.size)
            slack -= this.fixed[lits[index]] < 0
        this.rows.push(Row(this.lits.size, size, needed, slack))
        this.lits.extend(lits, size)
        if slack <= 0:
            this.late_rows.push(this.rows.size - 1)
            this.enforce(this.rows.size - 1)
        this.stop.ticks += 4 * size

    void fix(Lit lit) noexcept nogil:
        if this.fixed[lit] < 0:
            this.is_contradicted = True
        elif this.fixed[lit] == 0:
            this.fixed[lit] = 1
            this.fixed[negate(lit)] = -1
            this.trail.push(lit)

    void enforce(uint32_t row) noexcept nogil:
        cdef Lit* lits = lits_of(this, row)
        if this.rows[row].slack < 0:
            this.is_contradicted = True
        elif this.rows[row].slack == 0 and not this.is_contradicted:
            for index in range(this.rows[row].size):
                if this.fixed[lits[index]] == 0:
                    this.fix(lits[index])
            this.stop.ticks += this.rows[row].size // 2

    bint propagate() noexcept nogil:
        while this.propagated < this.trail.size:
            this.propagate_next()
        return not this.is_contradicted

    bint catch_up() noexcept nogil:
        cdef size_t patience_end = <size_t>this.propagated + long_step(this.stop)
        while this.propagated < this.trail.size:
            if this.propagated > patience_end and is_stopped_after(this.stop, 10):
                return False
            this.propagate_next()
        return True

    void propagate_next() noexcept nogil:
        cdef Lit falsified = negate(this.trail[this.propagated])
        this.propagated += 1
        for index in range(this.rows_with[falsified].size):
            row = this.rows_with[falsified][index]
            this.rows[row].slack -= 1
            this.enforce(row)
        this.stop.ticks += 1 + this.rows_with[falsified].size

    void unfix(uint32_t trail_size) noexcept nogil:
        cdef Lit falsified
        cdef uint32_t kept = 0
        while this.trail.size > trail_size:
            falsified = negate(this.trail.pop())
            this.fixed[falsified] = 0
            this.fixed[negate(falsified)] = 0
            if this.trail.size < this.propagated:
                this.propagated = this.trail.size
                for index in range(this.rows_with[falsified].size):
                    this.rows[this.rows_with[falsified][index]].slack += 1
        this.is_contradicted = False
        for row in this.late_rows:
            if this.rows[row].slack <= 0:
                this.late_rows[kept] = row
                kept += 1
                this.enforce(row)
        this.late_rows.truncate(kept)

    void choose_cheapest() noexcept nogil:
        for column in range(this.variables.size):
            lit = positive(column)
            this.choice[column] = (
                this.fixed[lit] > 0 if this.fixed[lit] else this.costs[negate(lit)] > 0)
        this.stop.ticks += this.variables.size // 2

    Cost choice_cost() noexcept nogil:
        cdef Cost total = this.offset
        for column in range(this.variables.size):
            total += this.costs[literal(column, this.choice[column])]
        return total

    bint is_hit(uint32_t row) noexcept nogil:
        cdef uint32_t count = 0
        cdef Lit* lits = lits_of(this, row)
        for index in range(this.rows[row].size):
            count += is_chosen(this, lits[index])
        return count >= this.rows[row].needed

    bint choice_hits_all() noexcept nogil:
        for lit in this.trail:
            if not is_chosen(this, lit):
                return False
        for row in range(this.rows.size):
            this.stop.ticks += 1 + this.rows[row].size // 4
            if not this.is_hit(row):
                return False
        return True

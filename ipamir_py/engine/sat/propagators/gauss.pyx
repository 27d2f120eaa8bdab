from ipamir_py.engine.base.arithmetic cimport count_bits, lowest_bit
from ipamir_py.engine.base.bits cimport contains, remove, toggle
from ipamir_py.engine.base.literals cimport NONE, is_negative, literal, positive, var_of
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.sat.propagators.inference cimport add_cause, infer

cdef enum:
    MOST_WORDS = 1 << 17
    IS_COLUMN = 1 << 30  # in a slot, which otherwise is the number of a row
    COUNTED = 1 << 29


cdef inline uint64_t* row_at(Matrix* matrix, uint32_t row) noexcept nogil:
    return matrix.bits.data + <size_t>row * matrix.width


cdef inline void add_to(uint64_t* target, const uint64_t* source, uint32_t width) noexcept nogil:
    for word in range(width):
        target[word] ^= source[word]


cdef inline uint32_t first_among(Matrix* matrix, uint32_t row, Vec[uint64_t]& mask) noexcept nogil:
    """A column, or NONE."""
    cdef uint64_t* bits = row_at(matrix, row)
    for word in range(matrix.width):
        if bits[word] & mask[word]:
            return (word << 6) + lowest_bit(bits[word] & mask[word])
    return NONE


cdef inline bint sum_of(Matrix* matrix, uint32_t row) noexcept nogil:
    cdef uint64_t* bits = row_at(matrix, row)
    cdef uint64_t total = 0
    for word in range(matrix.width):
        total ^= bits[word] & matrix.true_columns[word]
    return count_bits(total) & 1


cdef inline bint is_eliminated(Matrix* matrix, Var variable) noexcept nogil:
    return variable != NONE and matrix.trail.order.phases[variable].is_eliminated


cdef inline uint32_t count_columns(
    ClauseList* xors, Vec[uint32_t]& places, Vec[uint32_t]& slots
) noexcept nogil:
    """Of the new variables of an XOR, all but one become columns."""
    cdef uint32_t columns = 1, fresh
    for place in places:
        fresh = 0
        for lit in xors.at(place):
            fresh += slots[var_of(lit)] == NONE
            slots[var_of(lit)] = COUNTED
        columns += max(fresh, 1u) - 1
    return columns


cdef cppclass Matrix:
    bint build(Trail* trail, ClauseList* xors, Vec[uint32_t]& places, Vec[uint32_t]& slots,
               uint64_t deadline) noexcept nogil:
        cdef Stop* stop = &trail.context.stop
        this.trail = trail
        this.width = count_columns(xors, places, slots) // 64 + 1
        if <uint64_t>this.width * places.size > MOST_WORDS:
            return False
        this.columns.push(NONE)
        this.free_columns.grow_with(this.width, ~0ULL)
        toggle(this.free_columns.data, 0)
        for place in places:
            xor = xors.at(place)
            this.add_xor(xor.lits, xor.size, slots)
            if stop.ticks > deadline or user_stopped(stop):
                return False
        if not this.project(deadline):
            return False
        this.compact()
        return this.basics.size > 0

    void add_xor(const Lit* lits, uint32_t size, Vec[uint32_t]& slots) noexcept nogil:
        cdef uint32_t row = this.basics.size, slot, column
        cdef Var basic = NONE
        this.bits.grow(this.bits.size + this.width)
        cdef uint64_t* bits = row_at(this, row)
        bits[0] = 1
        for index in range(size):
            variable = var_of(lits[index])
            bits[0] ^= is_negative(lits[index])
            if slots[variable] == COUNTED and basic == NONE:
                basic, slots[variable] = variable, row
                continue
            if slots[variable] == COUNTED:
                slots[variable] = IS_COLUMN + this.columns.size
                this.columns.push(variable)
            slot = slots[variable]
            if slot & IS_COLUMN:
                toggle(bits, slot - IS_COLUMN)
            else:
                add_to(bits, row_at(this, slot), this.width)
        this.trail.context.stop.ticks += size * (1 + this.width // 8)
        this.basics.push(basic)
        if basic != NONE:
            return
        column = first_among(this, row, this.free_columns)
        if column != NONE:
            slots[this.columns[column]] = row
            this.pivot(row, column)
            for other in range(this.basics.size):  # it now stands for the constant 0
                remove(row_at(this, other), column)
        elif bits[0] == 0:
            this.basics.pop()
            this.bits.truncate(this.bits.size - this.width)

    void pivot(uint32_t row, uint32_t column) noexcept nogil:
        cdef uint64_t* source = row_at(this, row)
        cdef uint64_t* target = this.bits.data
        cdef uint32_t width = this.width
        cdef uint64_t changed = 0
        toggle(source, column)  # the others keep that bit, for the variable that leaves the basis
        for _ in range(this.basics.size):
            if contains(target, column):
                add_to(target, source, width)
                changed += 1
            target += width
        toggle(source, column)
        this.basics[row], this.columns[column] = this.columns[column], this.basics[row]
        this.trail.context.stop.ticks += 2 + this.basics.size // 8 + changed * (4 + width) // 12

    bint project(uint64_t deadline) noexcept nogil:
        # Afterwards only rows with an eliminated basic variable have eliminated columns.
        for column in range(this.columns.size):
            for row in range(this.basics.size if is_eliminated(this, this.columns[column]) else 0):
                if (contains(row_at(this, row), column)
                        and not is_eliminated(this, this.basics[row])):
                    this.pivot(row, column)
                    break
            if this.trail.context.stop.ticks > deadline or user_stopped(&this.trail.context.stop):
                return False
        return True

    void compact() noexcept nogil:
        cdef Vec[uint64_t] old_bits
        cdef Vec[uint32_t] places  # by old column
        cdef uint32_t old_width = this.width, columns = 0, rows = 0
        cdef uint64_t rest
        for column in range(this.columns.size):
            variable = this.columns[column]
            places.push(columns)
            if column == 0 or not (variable == NONE or is_eliminated(this, variable)):
                this.columns[columns] = variable
                columns += 1
        this.columns.truncate(columns)
        this.width = (columns + 63) // 64
        old_bits.swap(this.bits)
        for row in range(this.basics.size):
            if is_eliminated(this, this.basics[row]):
                continue
            this.basics[rows] = this.basics[row]
            this.bits.grow(this.bits.size + this.width)
            for word in range(old_width):
                rest = old_bits[row * old_width + word]
                this.trail.context.stop.ticks += 1 + count_bits(rest) // 4
                while rest:
                    toggle(row_at(this, rows), places[(word << 6) + lowest_bit(rest)])
                    rest &= rest - 1
            rows += 1
        this.basics.truncate(rows)
        this.free_columns.truncate(this.width)
        this.true_columns.grow(this.width)

    void read_assignment() noexcept nogil:
        this.free_columns.fill(0)
        this.true_columns.fill(0)
        this.true_columns[0] = 1
        for column in range(1, this.columns.size):
            value = this.trail.values[positive(this.columns[column])]
            this.free_columns[column >> 6] |= <uint64_t>(value == 0) << (column & 63)
            this.true_columns[column >> 6] |= <uint64_t>(value > 0) << (column & 63)

    void explain(uint32_t row) noexcept nogil:
        cdef uint64_t rest
        this.causes.clear()
        for word in range(this.width):
            rest = row_at(this, row)[word] & ~<uint64_t>(word == 0)
            while rest:
                add_cause(this.trail, this.columns[(word << 6) + lowest_bit(rest)], this.causes)
                rest &= rest - 1

    bint propagate() noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint32_t column
        cdef Lit lit
        this.read_assignment()
        trail.context.stop.ticks += (this.columns.size + 2 * this.basics.size
                                     + this.bits.size // 2) // 6
        for row in range(this.basics.size):
            lit = NONE if this.basics[row] == NONE else positive(this.basics[row])
            if lit == NONE or trail.values[lit] == 0:
                continue
            column = first_among(this, row, this.free_columns)
            if column != NONE:
                this.pivot(row, column)
                toggle(this.free_columns.data, column)
                if trail.values[lit] > 0:
                    toggle(this.true_columns.data, column)
                if user_stopped(&trail.context.stop):
                    return True
        for row in range(this.basics.size):
            if first_among(this, row, this.free_columns) != NONE:
                continue
            lit = NONE if this.basics[row] == NONE else literal(this.basics[row], sum_of(this, row))
            if lit != NONE and trail.values[lit] > 0:
                continue
            this.explain(row)
            trail.context.statistics.gauss_inferences += 1
            # Clauses then imply most of the rest, with shorter reasons.
            if not (infer(trail, lit, this.causes) and trail.propagate()):
                return False
            if trail.context.stop.stopped:
                break
        return True

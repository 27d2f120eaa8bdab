from ipamir_py.engine.base.arithmetic cimport common_divisor
from ipamir_py.engine.base.bits cimport contains, insert
from ipamir_py.engine.base.literals cimport negate


cdef enum:  # the roles of literals that have no column
    ASSUMED_TRUE = 0x7FFFFFFD
    ASSUMED_FALSE = 0x7FFFFFFE
    UNWEIGHTED = 0x7FFFFFFF


cdef inline uint32_t role_of(Table* table, Lit lit) noexcept nogil:
    return table.roles[lit] if lit < table.roles.size else <uint32_t>UNWEIGHTED


cdef inline void prepare_next_block(Table* table, uint32_t part) noexcept nogil:
    """A few columns for each row, since moving them all at once would keep a stop waiting."""
    cdef Column* column
    for index in range(part * table.columns.size // 64, (part + 1) * table.columns.size // 64):
        column = &table.columns[index]
        column.positives.reserve(column.positives.size + 1)
        column.negatives.reserve(column.negatives.size + 1)


cdef cppclass Table:
    void start(Problem* problem) noexcept nogil:
        cdef Weight opposite
        this.roles.grow_with(2 * problem.variables, UNWEIGHTED)
        for lit in problem.assumptions:
            if this.roles[lit] == UNWEIGHTED:  # the oracle refutes a contradiction
                this.roles[lit] = ASSUMED_TRUE
                this.roles[negate(lit)] = ASSUMED_FALSE
                this.base_cost += problem.weights[lit]
        for lit in problem.softs:
            if this.roles[lit] != UNWEIGHTED:
                continue
            opposite = problem.weights[negate(lit)]
            if problem.weights[lit] > opposite:
                this.add_column(problem, lit)
            elif problem.weights[lit] == opposite and lit < negate(lit):
                this.base_cost += opposite
        this.unit = max(this.unit, 1)

    void add_column(Problem* problem, Lit paid) noexcept nogil:
        cdef Column* column = this.columns.push_blank()
        column.paid = paid
        column.weight = problem.weights[paid] - problem.weights[negate(paid)]
        this.roles[paid] = 2 * (this.columns.size - 1)
        this.roles[negate(paid)] = this.roles[paid] + 1
        this.base_cost += problem.weights[negate(paid)]
        this.unit = common_divisor(column.weight, this.unit)

    bint add_row(const Lit* lits, uint32_t size) noexcept nogil:
        cdef uint32_t row = row_count(this)
        cdef uint32_t role, highest = 0
        cdef Column* column
        for index in range(size):
            role = role_of(this, lits[index])
            if role == ASSUMED_TRUE:
                return True
            highest = max(highest, role)
        if highest == UNWEIGHTED:
            return False
        if row % 64 == 0:
            for index in range(this.columns.size):
                this.columns[index].positives.push(0)
                this.columns[index].negatives.push(0)
        this.negative_counts.push(0)
        prepare_next_block(this, row % 64)
        for index in range(size):
            role = this.roles[lits[index]]
            if role == ASSUMED_FALSE:
                continue
            column = &this.columns[role >> 1]
            if role & 1:
                this.negative_counts[row] += not contains(column.negatives.data, row)
                insert(column.negatives.data, row)
            else:
                insert(column.positives.data, row)
        return True

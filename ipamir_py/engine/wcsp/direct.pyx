from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.wcsp.network cimport Arc

cdef enum:
    MAX_PAIRWISE_DOMAIN = 64
    MAX_PAIRWISE_CLAUSES = 1 << 21


cdef inline int32_t* literals_of(DirectEncoding* encoding, uint32_t variable) noexcept nogil:
    return &encoding.literals[encoding.network.first_values[variable]]


cdef inline bint is_forbidden(Network* network, uint32_t variable, uint32_t value) noexcept nogil:
    return network.unary[network.first_values[variable] + value] == network.top


cdef inline bint all_equal(Weight* costs, uint32_t count) noexcept nogil:
    for index in range(1, count):
        if costs[index] != costs[0]:
            return False
    return True


cdef cppclass DirectEncoding:
    void encode(Network* network) noexcept nogil:
        cdef Vec[Ranked] rows
        cdef SparseTable* table
        this.network = network
        this.literals.clear()
        this.hard.clear()
        this.soft.clear()
        this.weights.clear()
        this.max_variable = 0
        this.pairwise_clauses = 0
        for size in network.sizes:
            if size == 2:  # one Boolean is enough
                this.literals.push(-this.max_variable - 1)
            for _ in range(1u if size == 2 else size):
                this.max_variable += 1
                this.literals.push(this.max_variable)
        this.emit(network.constant, 0)
        for variable in range(network.sizes.size):
            this.encode_domain(variable)
        for index in range(network.tables.size):
            this.walk_dense(&network.tables[index], 0,
                            &network.cells[network.tables[index].first_cell])
        for index in range(network.sparse_tables.size):
            table = &network.sparse_tables[index]
            rows.clear()
            for row in range(table.costs.size):
                rows.push(ranked(0, row))
            this.walk_sparse(table, 0, rows.data, rows.size)

    void encode_domain(uint32_t variable) noexcept nogil:
        cdef int32_t* values = literals_of(this, variable)
        cdef uint32_t size = this.network.sizes[variable]
        cdef int32_t one_before = values[0]
        for value in range(size):
            this.clause.push(-values[value])
            this.emit(this.network.unary[this.network.first_values[variable] + value], 0)
        if size == 2:
            return
        this.clause.extend(values, size)
        this.emit(this.network.top, 0)
        if size <= MAX_PAIRWISE_DOMAIN and this.pairwise_clauses < MAX_PAIRWISE_CLAUSES:
            this.pairwise_clauses += size * (size - 1) // 2
            for value in range(size):
                for other in range(value):
                    this.emit_binary(-values[other], -values[value])
            return
        for value in range(1, size):  # the sequential counter
            this.emit_binary(-one_before, -values[value])
            if value + 1 < size:
                this.max_variable += 1
                this.emit_binary(-one_before, this.max_variable)
                this.emit_binary(-values[value], this.max_variable)
                one_before = this.max_variable

    void walk_dense(DenseTable* table, uint32_t level, Weight* costs) noexcept nogil:
        cdef Arc* arc = &this.network.arcs[table.first_arc + level]
        cdef Vec[Ranked] uniform
        cdef Weight* below
        for value in range(arc.size):
            below = costs + value * arc.stride
            if is_forbidden(this.network, arc.variable, value):
                continue
            if all_equal(below, arc.stride):
                uniform.push(ranked(below[0], value))
            else:
                this.clause.push(-literals_of(this, arc.variable)[value])
                this.walk_dense(table, level + 1, below)
                this.clause.pop()
        this.charge(arc.variable, uniform)

    void walk_sparse(SparseTable* table, uint32_t level, Ranked* rows,
                     uint32_t count) noexcept nogil:
        cdef uint32_t variable = table.scope[level]
        cdef Vec[Ranked] by_value
        cdef Vec[Ranked] uniform
        cdef Vec[int32_t] listed
        cdef uint32_t first = 0
        cdef uint32_t value
        for index in range(count):
            by_value.push(ranked(table.tuples[rows[index].item * table.scope.size + level],
                                 rows[index].item))
        by_value.sort()
        for index in range(count):
            rows[index] = by_value[index]
        by_value.release()  # before going deeper
        for last in range(count):
            value = rows[last].key
            if last + 1 < count and rows[last + 1].key == value:
                continue
            listed.push(literals_of(this, variable)[value])
            if level + 1 == table.scope.size:
                uniform.push(ranked(table.costs[rows[last].item], value))
            else:
                this.clause.push(-listed.last())
                this.walk_sparse(table, level + 1, rows + first, last + 1 - first)
                this.clause.pop()
            first = last + 1
        this.charge(variable, uniform)
        if table.default_cost and listed.size < this.network.sizes[variable]:
            this.clause.extend(listed.data, listed.size)
            this.emit(table.default_cost, level)

    void charge(uint32_t variable, Vec[Ranked]& values) noexcept nogil:
        cdef uint32_t first = 0
        values.sort()
        for last in range(values.size):
            if last + 1 == values.size or values[last + 1].key != values[last].key:
                if values[last].key:
                    this.charge_alike(variable, &values[first], last + 1 - first)
                first = last + 1

    void charge_alike(uint32_t variable, Ranked* values, uint32_t count) noexcept nogil:
        # A clause for each value, or one that lists the other values: whichever has fewer literals.
        cdef int32_t* literals = literals_of(this, variable)
        cdef uint32_t level = this.clause.size
        cdef uint32_t size = this.network.sizes[variable]
        cdef uint32_t passed = 0
        if <uint64_t>count * (level + 1) <= level + size - count:
            for index in range(count):
                this.clause.push(-literals[values[index].item])
                this.emit(values[0].key, level)
            return
        for value in range(size):
            if passed < count and values[passed].item == value:
                passed += 1
            elif not is_forbidden(this.network, variable, value):
                this.clause.push(literals[value])
        this.emit(values[0].key, level)

    void emit(Weight cost, uint32_t keep) noexcept nogil:
        this.clause.push(0)
        if cost == this.network.top:
            this.hard.extend(this.clause.data, this.clause.size)
        elif cost:
            this.soft.extend(this.clause.data, this.clause.size)
            this.weights.push(cost)
        this.clause.truncate(keep)

    void emit_binary(int32_t first, int32_t second) noexcept nogil:
        this.hard.push(first)
        this.hard.push(second)
        this.hard.push(0)

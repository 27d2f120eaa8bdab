from ipamir_py.engine.base.containers cimport Ranked, ranked


cdef extern from "ipamir_wcsp.h":
    const uint32_t IPAMIR_WCSP_MAX_VALUES
    const uint32_t IPAMIR_WCSP_MAX_ARITY


cdef enum:
    MAX_TABLE_CELLS = 1 << 18
    MAX_CELLS = 1 << 23
    MAX_CELLS_PER_TUPLE = 1 << 10  # so that the work on a table follows what was said about it


cdef cppclass Network:
    bint start(const uint32_t* sizes, size_t count, Weight top) noexcept nogil:
        cdef uint64_t values = 0
        for variable in range(count):
            this.first_values.push(values)
            values += sizes[variable]
            if sizes[variable] == 0 or values > IPAMIR_WCSP_MAX_VALUES:
                return False
        this.top = top
        this.sizes.extend(sizes, count)
        this.unary.grow(values)
        this.arcs_of.grow(count)
        this.in_scope.grow(count)
        return top > 0 and top >> 63 == 0

    bint add_function(const uint32_t* scope, size_t arity, Weight default_cost,
                      const uint32_t* tuples, const Weight* costs, size_t count) noexcept nogil:
        cdef Vec[Ranked] order
        cdef SparseTable* function
        cdef Weight* target = NULL
        if not this.is_valid(scope, arity, tuples, count):
            return False
        for position in range(arity):
            order.push(ranked(<uint64_t>this.sizes[scope[position]] << 32 | scope[position],
                              position))
        order.sort()
        function = this.sparse_tables.push_blank()
        function.default_cost = min(default_cost, this.top)
        for position in range(arity):
            function.scope.push(scope[order[position].item])
        for index in range(count):
            function.costs.push(min(<Weight>costs[index], this.top))
            for position in range(arity):
                function.tuples.push(tuples[index * arity + order[position].item])
        if arity == 0:
            target = &this.constant
        elif this.tuple_count(function.scope) <= MAX_CELLS_PER_TUPLE * (count + 1):
            target = this.dense_costs(function.scope)
        if target != NULL:
            this.add_dense(target, function)
            this.sparse_tables.truncate(this.sparse_tables.size - 1)
        return True

    bint is_valid(const uint32_t* scope, size_t arity, const uint32_t* tuples,
                  size_t count) noexcept nogil:
        cdef size_t distinct = 0
        if arity > IPAMIR_WCSP_MAX_ARITY:
            return False
        while (distinct < arity and scope[distinct] < this.sizes.size
               and not this.in_scope[scope[distinct]]):
            this.in_scope[scope[distinct]] = True
            distinct += 1
        for position in range(distinct):
            this.in_scope[scope[position]] = False
        if distinct < arity:
            return False
        for index in range(count):
            for position in range(arity):
                if tuples[index * arity + position] >= this.sizes[scope[position]]:
                    return False
        return True

    uint64_t tuple_count(Vec[uint32_t]& scope) noexcept nogil:
        cdef uint64_t product = 1
        for variable in scope:
            if product <= MAX_TABLE_CELLS:
                product *= this.sizes[variable]
        return product

    Weight* dense_costs(Vec[uint32_t]& scope) noexcept nogil:
        cdef uint32_t rarest = scope[0]
        cdef uint32_t shared
        cdef DenseTable* table
        if scope.size == 1:
            return &this.unary[this.first_values[rarest]]
        for variable in scope:
            if this.arcs_of[variable].size < this.arcs_of[rarest].size:
                rarest = variable
        for arc in this.arcs_of[rarest]:
            table = &this.tables[this.arcs[arc].table]
            shared = 0
            while (shared < min(scope.size, table.arity)
                   and this.arcs[table.first_arc + shared].variable == scope[shared]):
                shared += 1
            if shared == scope.size == table.arity:
                return &this.cells[table.first_cell]
        return this.new_table(scope)

    Weight* new_table(Vec[uint32_t]& scope) noexcept nogil:
        cdef uint64_t cell_count = this.tuple_count(scope)
        cdef uint32_t stride = cell_count
        cdef uint32_t first_cell = this.cells.size
        if cell_count > MAX_TABLE_CELLS or first_cell + cell_count > MAX_CELLS:
            return NULL
        this.tables.push(DenseTable(this.arcs.size, scope.size, first_cell, cell_count))
        for variable in scope:
            stride //= this.sizes[variable]
            this.arcs_of[variable].push(this.arcs.size)
            this.arcs.push(Arc(this.tables.size - 1, variable, this.sizes[variable], stride,
                               this.first_values[variable], this.row_count))
            this.row_count += this.sizes[variable]
        this.cells.grow(first_cell + cell_count)
        return &this.cells[first_cell]

    void add_dense(Weight* target, SparseTable* function) noexcept nogil:
        cdef Vec[Weight] costs
        cdef uint32_t arity = function.scope.size
        cdef uint32_t cell
        costs.grow_with(this.tuple_count(function.scope), function.default_cost)
        for index in range(function.costs.size):
            cell = 0
            for position in range(arity):
                cell *= this.sizes[function.scope[position]]
                cell += function.tuples[index * arity + position]
            costs[cell] = function.costs[index]
        for cell in range(costs.size):
            add_cost(this, &target[cell], costs[cell])

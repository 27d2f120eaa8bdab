from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.wcsp.network cimport Arc, DenseTable, add_cost, remove_cost


cdef inline uint32_t row_length(Network* network, Arc* arc) noexcept nogil:
    return network.tables[arc.table].cell_count // arc.size


cdef inline uint32_t row_cell(Arc* arc, uint32_t value, uint32_t index) noexcept nogil:
    return (index // arc.stride * arc.size + value) * arc.stride + index % arc.stride


cdef inline uint32_t value_in(Arc* arc, uint32_t cell) noexcept nogil:
    return cell // arc.stride % arc.size


cdef inline Weight* cost_of(Network* network, Arc* arc, uint32_t cell) noexcept nogil:
    return &network.cells[network.tables[arc.table].first_cell + cell]


cdef inline Weight times(Network* network, Weight share, Weight count) noexcept nogil:
    return network.top if count > network.top // share else share * count


cdef inline Weight largest_share(Network* network, Weight cost, Weight demand) noexcept nogil:
    return network.top if cost == network.top else cost // demand


cdef inline bint is_support(VirtualArcConsistency* state, Arc* arc, uint32_t cell) noexcept nogil:
    cdef DenseTable* table = &state.network.tables[arc.table]
    cdef Arc* other
    if state.network.cells[table.first_cell + cell] >= state.threshold:
        return False
    for index in range(table.first_arc, table.first_arc + table.arity):
        other = &state.network.arcs[index]
        if other != arc and state.removed_at[other.first_value + value_in(other, cell)] != NONE:
            return False
    return True


cdef inline Weight largest_finite(Network* network, Vec[Weight]& costs) noexcept nogil:
    cdef Weight largest = 1
    for cost in costs:
        if largest < cost < network.top:
            largest = cost
    return largest


cdef cppclass VirtualArcConsistency:
    void start(Network* network) noexcept nogil:
        cdef Arc* arc
        this.network = network
        this.removed_at.grow(network.unary.size)
        this.queued.grow(network.sizes.size)
        this.row_demand.grow(network.row_count)
        this.cell_demand.grow(network.cells.size)
        this.supports.clear()
        for index in range(network.arcs.size):
            arc = &network.arcs[index]
            for value in range(arc.size):
                this.supports.push(row_cell(arc, value, 0))
        for variable in range(network.sizes.size):
            this.project_unary(variable)
        this.threshold = max(largest_finite(network, network.unary),
                             largest_finite(network, network.cells))

    bint run(uint64_t steps) noexcept nogil:
        cdef uint32_t wiped
        cdef Weight share
        this.steps = 0
        while this.threshold and this.network.constant < this.network.top:
            if this.steps >= steps:
                return False
            wiped = this.find_wipeout()
            share = 0 if wiped == NONE else this.affordable_share(wiped)
            if share:
                this.move_costs(share)
                this.project_unary(wiped)
            else:
                this.threshold //= 2
            this.forget_demands()
        return True

    void project_unary(uint32_t variable) noexcept nogil:
        cdef Network* network = this.network
        cdef Weight* costs = &network.unary[network.first_values[variable]]
        cdef Weight least = network.top
        for value in range(network.sizes[variable]):
            least = min(least, costs[value])
        for value in range(network.sizes[variable]):
            remove_cost(network, &costs[value], least)
        add_cost(network, &network.constant, least)

    uint32_t find_wipeout() noexcept nogil:
        cdef Network* network = this.network
        cdef DenseTable* table
        cdef uint32_t variable
        cdef uint32_t head = 0
        this.removals.clear()
        this.removed_at.fill(NONE)
        this.remaining.copy_from(network.sizes)
        this.queue.clear()
        this.queued.fill(True)
        this.steps += network.unary.size + 1
        for variable in range(network.sizes.size):
            this.queue.push(variable)
            for value in range(network.sizes[variable]):
                if network.unary[network.first_values[variable] + value] >= this.threshold:
                    this.remove(variable, value, NONE)
            if this.remaining[variable] == 0:
                return variable
        while head < this.queue.size:
            variable = this.queue[head]
            head += 1
            this.queued[variable] = False
            for changed in network.arcs_of[variable]:
                table = &network.tables[network.arcs[changed].table]
                for arc in range(table.first_arc, table.first_arc + table.arity):
                    if arc != changed:
                        this.revise(arc)
                        if this.remaining[network.arcs[arc].variable] == 0:
                            return network.arcs[arc].variable
        return NONE

    void revise(uint32_t arc_index) noexcept nogil:
        cdef Arc* arc = &this.network.arcs[arc_index]
        cdef uint32_t length = row_length(this.network, arc)
        cdef uint32_t* support
        cdef uint32_t value, index
        this.steps += arc.size
        for value in range(arc.size):
            support = &this.supports[arc.first_row + value]
            if (this.removed_at[arc.first_value + value] != NONE
                    or is_support(this, arc, support[0])):
                continue
            index = 0
            while index < length and not is_support(this, arc, row_cell(arc, value, index)):
                index += 1
            this.steps += index
            if index < length:
                support[0] = row_cell(arc, value, index)
            else:
                this.remove(arc.variable, value, arc_index)

    void remove(uint32_t variable, uint32_t value, uint32_t arc) noexcept nogil:
        this.removed_at[this.network.first_values[variable] + value] = this.removals.size
        this.removals.push(Removal(variable, value, arc, 0))
        this.remaining[variable] -= 1
        if not this.queued[variable]:
            this.queued[variable] = True
            this.queue.push(variable)

    Weight affordable_share(uint32_t wiped) noexcept nogil:
        # Follows the removals backwards, counting the shares that each cost has to supply.
        cdef Network* network = this.network
        cdef Weight share = network.top
        cdef uint32_t time = this.removals.size
        cdef Removal* removal
        cdef Weight cost
        for value in range(network.sizes[wiped]):
            this.removals[this.removed_at[network.first_values[wiped] + value]].demand = 1
        while time and share:
            time -= 1
            removal = &this.removals[time]
            if removal.demand and removal.arc == NONE:
                cost = network.unary[network.first_values[removal.variable] + removal.value]
                share = min(share, largest_share(network, cost, removal.demand))
            elif removal.demand:
                share = min(share, this.demand_from_row(removal, time))
        return share

    Weight demand_from_row(Removal* removal, uint32_t time) noexcept nogil:
        # A cell pays for itself if it is dear, and else is paid for by its first value to go.
        cdef Network* network = this.network
        cdef Arc* arc = &network.arcs[removal.arc]
        cdef DenseTable* table = &network.tables[arc.table]
        cdef Weight share = network.top
        cdef Weight* demand
        cdef Weight cost
        cdef Arc* other
        cdef uint32_t cell, earliest, when
        cdef uint32_t row = 0
        this.steps += row_length(network, arc)
        for index in range(row_length(network, arc)):
            cell = row_cell(arc, removal.value, index)
            cost = network.cells[table.first_cell + cell]
            demand = &this.cell_demand[table.first_cell + cell]
            if demand[0] == 0:
                this.demanded_cells.push(table.first_cell + cell)
            add_cost(network, demand, removal.demand)
            if cost >= this.threshold:
                share = min(share, largest_share(network, cost, demand[0]))
                continue
            earliest = time
            for position in range(table.arity):
                other = &network.arcs[table.first_arc + position]
                when = this.removed_at[other.first_value + value_in(other, cell)]
                if when < earliest:
                    earliest = when
                    row = other.first_row + value_in(other, cell)
            check(earliest < time, "a cheap tuple is no support only if it has lost a value")
            if demand[0] > this.row_demand[row]:
                this.demanded_rows.push(row)
                add_cost(network, &this.removals[earliest].demand, demand[0] - this.row_demand[row])
                this.row_demand[row] = demand[0]
        return share

    void move_costs(Weight share) noexcept nogil:
        # In the order of removal no cost ever goes negative, so one that reaches top is forbidden.
        cdef Network* network = this.network
        cdef Removal* removal
        cdef Weight* unary
        cdef Weight* cost
        cdef Weight amount
        cdef Arc* arc
        for time in range(this.removals.size):
            removal = &this.removals[time]
            if removal.demand == 0:
                continue
            unary = &network.unary[network.first_values[removal.variable] + removal.value]
            if removal.arc != NONE:
                arc = &network.arcs[removal.arc]
                amount = times(network, share, removal.demand)
                for index in range(row_length(network, arc)):
                    cost = cost_of(network, arc, row_cell(arc, removal.value, index))
                    check(cost[0] >= amount, "a row has the cost that is projected from it")
                    remove_cost(network, cost, amount)
                add_cost(network, unary, amount)
            this.steps += network.arcs_of[removal.variable].size
            for arc_index in network.arcs_of[removal.variable]:
                arc = &network.arcs[arc_index]
                amount = times(network, share, this.row_demand[arc.first_row + removal.value])
                if amount:
                    check(unary[0] >= amount, "a value has the cost that is extended from it")
                    remove_cost(network, unary, amount)
                    for index in range(row_length(network, arc)):
                        cost = cost_of(network, arc, row_cell(arc, removal.value, index))
                        add_cost(network, cost, amount)

    void forget_demands() noexcept nogil:
        while this.demanded_rows.size:
            this.row_demand[this.demanded_rows.pop()] = 0
        while this.demanded_cells.size:
            this.cell_demand[this.demanded_cells.pop()] = 0

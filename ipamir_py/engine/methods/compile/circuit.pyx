from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE
from ipamir_py.engine.base.stop cimport should_yield


cdef inline Branch* cheapest_branch(Circuit* circuit, Node node, Cost* least) noexcept nogil:
    cdef Branch* branch = <Branch*>(circuit.words.data + circuit.ends[node - 1])
    cdef Branch* cheapest = branch
    cdef Cost cost
    least[0] = INFINITE_COST
    while branch != <Branch*>(circuit.words.data + circuit.ends[node]):
        cost = 0
        for lit in literals_of(branch)[:branch.literal_count]:
            cost += circuit.weights[lit]
        for child in children_of(branch)[:branch.child_count]:
            cost += circuit.costs[child]
        if cost < least[0]:
            least[0] = cost
            cheapest = branch
        branch = <Branch*>(children_of(branch) + branch.child_count)
    return cheapest


cdef cppclass Circuit:
    void clear() noexcept nogil:
        this.words.release()
        this.costs.release()
        this.ends.release()
        this.ends.grow(FREE + 1)

    Node add_node(const uint32_t* branches, uint32_t size) noexcept nogil:
        this.words.extend(branches, size)
        this.ends.push(this.words.size)
        return this.ends.size - 1

    uint64_t bytes_used() noexcept nogil:
        return (this.words.size * sizeof(uint32_t)
                + this.ends.size * (sizeof(uint32_t) + sizeof(Cost)))

    void begin_evaluation() noexcept nogil:
        this.costs.clear()
        this.costs.reserve(this.ends.size)
        this.costs.push(INFINITE_COST)
        this.costs.push(0)

    bint evaluate(Stop* stop) noexcept nogil:
        cdef Cost least
        for node in range(this.costs.size, this.ends.size):
            if should_yield(stop):
                return False
            cheapest_branch(this, node, &least)
            this.costs.push_reserved(least)
            stop.ticks += 2 + (this.ends[node] - this.ends[node - 1]) // 8
        return True

    void trace_cheapest(Vec[Lit]& decisions, Vec[Lit]& paid) noexcept nogil:
        cdef Vec[Node] pending
        cdef Branch* branch
        cdef Cost least
        pending.push(this.ends.size - 1)
        while pending.size:
            branch = cheapest_branch(this, pending.pop(), &least)
            if branch.decision != NONE:
                decisions.push(branch.decision)
            paid.extend(literals_of(branch), branch.literal_count)
            pending.extend(children_of(branch), branch.child_count)

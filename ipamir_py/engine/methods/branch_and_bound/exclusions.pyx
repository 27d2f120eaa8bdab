from ipamir_py.engine.base.arithmetic cimport count_bits, lowest_bit
from ipamir_py.engine.base.bits cimport insert
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, is_negative, negate
from ipamir_py.engine.base.stop cimport Stop, should_yield

cdef enum:
    SAMPLE = 32  # probes, after which it judges the density
    SPARSEST = 32  # a vertex must exclude one in so many others, on average


cdef inline void list_savings(Exclusions* graph, Problem* problem, Oracle* oracle) noexcept nogil:
    cdef Weight* weights = problem.weights.data
    graph.vertices.grow_with(problem.weights.size, NONE)
    for lit in problem.softs:
        if weights[lit] == weights[negate(lit)]:
            graph.dearest += weights[lit] if is_negative(lit) else 0
        elif weights[lit] > weights[negate(lit)]:
            graph.dearest += weights[negate(lit) if oracle.implied(lit) < 0 else lit]
            if oracle.implied(lit) == 0:
                graph.vertices[lit] = graph.savings.size
                graph.savings.push(negate(lit))
                graph.gains.push(weights[lit] - weights[negate(lit)])
    graph.width = graph.savings.size // 64 + 1
    graph.bits.grow(graph.savings.size * graph.width)
    oracle.context.stop.ticks += problem.softs.size + (graph.vertices.size + graph.bits.size) // 16


cdef inline void probe_next(Exclusions* graph, Oracle* oracle) noexcept nogil:
    cdef uint32_t vertex = graph.probed
    cdef Vec[Lit] consequences
    if not oracle.probe(graph.savings[vertex], consequences):
        graph.gains[vertex] = 0
    for lit in consequences:
        other = graph.vertices[lit] if lit < graph.vertices.size else NONE
        if other != NONE and other != vertex:
            insert(excluded_by(graph, vertex), other)
            insert(excluded_by(graph, other), vertex)
            graph.arcs += 1
    oracle.context.stop.ticks += 10 + consequences.size
    graph.probed += 1


cdef inline void sort_by_degree(Exclusions* graph, Stop* stop) noexcept nogil:
    """The search branches on the last vertices, which then leave few candidates."""
    cdef Vec[Ranked] order
    cdef Vec[uint32_t] places
    cdef Vec[uint64_t] bits
    cdef Vec[Lit] savings
    cdef Vec[Weight] gains
    cdef uint64_t degree, rest
    for vertex in range(graph.savings.size):
        degree = 0
        for word in range(graph.width):
            degree += count_bits(excluded_by(graph, vertex)[word])
        order.push(ranked(degree, vertex))
    order.sort()
    places.grow(order.size)
    for entry in order:
        places[entry.item] = savings.size
        savings.push(graph.savings[entry.item])
        gains.push(graph.gains[entry.item])
    bits.grow(graph.bits.size)
    for place in range(graph.bits.size):
        rest = graph.bits[place]
        while rest:
            insert(bits.data + places[place // graph.width] * graph.width,
                   places[64 * (place % graph.width) + lowest_bit(rest)])
            rest &= rest - 1
    graph.bits.swap(bits)
    graph.savings.swap(savings)
    graph.gains.swap(gains)
    stop.ticks += bits.size + graph.arcs // 2


cdef cppclass Exclusions:
    void build(Problem* problem, Oracle* oracle) noexcept nogil:
        cdef Stop* stop = &oracle.context.stop
        if this.stage == LISTING:
            list_savings(this, problem, oracle)
            this.stage = PROBING
        while this.stage == PROBING:
            if this.probed >= SAMPLE and SPARSEST * this.arcs < this.probed * this.savings.size:
                this.stage = UNSUITED
            elif this.probed == this.savings.size:
                sort_by_degree(this, stop)
                this.stage = READY
            else:
                probe_next(this, oracle)
                if should_yield(stop):
                    return

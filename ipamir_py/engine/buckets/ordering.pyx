from ipamir_py.engine.base.containers cimport ranked
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.stop cimport should_yield


cdef extern from "<algorithm>" namespace "std" nogil:
    void push_heap(Ranked* first, Ranked* last)
    void pop_heap(Ranked* first, Ranked* last)

cdef enum:
    WIDEST = 24  # neighbours; no table holds more, so beyond that only the degree counts


cdef inline uint32_t mark_neighbours(Ordering* graph, uint32_t vertex, Stop* stop) noexcept nogil:
    """With a new stamp. Drops repeated and eliminated ones, and returns how many are left."""
    cdef Vec[uint32_t]* neighbours = &graph.neighbours[vertex]
    cdef uint32_t kept = 0
    graph.stamp += 1
    for other in neighbours[0]:
        if graph.stamps[other] != graph.stamp and graph.positions[other] == NONE:
            graph.stamps[other] = graph.stamp
            neighbours[0][kept] = other
            kept += 1
    stop.ticks += 2 + neighbours.size // 4
    neighbours.truncate(kept)
    return kept


cdef inline uint64_t missing_edges(Ordering* graph, uint32_t vertex, Stop* stop) noexcept nogil:
    """Between its marked neighbours, from both ends."""
    cdef uint64_t degree = graph.neighbours[vertex].size, present = 0
    for neighbour in graph.neighbours[vertex]:
        for other in graph.neighbours[neighbour]:
            present += graph.stamps[other] == graph.stamp
        stop.ticks += 1 + graph.neighbours[neighbour].size // 8
    return degree * degree - degree - min(present, degree * degree - degree)


cdef inline void score(Ordering* graph, uint32_t vertex, Stop* stop) noexcept nogil:
    cdef uint64_t degree = mark_neighbours(graph, vertex, stop)
    cdef uint64_t fill = missing_edges(graph, vertex, stop) if degree <= WIDEST else WIDEST * WIDEST
    graph.scores[vertex] = ~(fill << 52 | degree << 22 | min(graph.first_degrees[vertex], 1u << 21))
    graph.heap.push(ranked(graph.scores[vertex], vertex))
    push_heap(graph.heap.begin(), graph.heap.end())


cdef inline void eliminate(Ordering* graph, uint32_t vertex, Stop* stop) noexcept nogil:
    cdef Vec[uint32_t] neighbours
    mark_neighbours(graph, vertex, stop)
    neighbours.swap(graph.neighbours[vertex])
    graph.positions[vertex] = graph.order.size
    graph.order.push(vertex)
    if neighbours.size <= WIDEST:
        graph.add_clique(neighbours)
    for neighbour in neighbours:
        mark_neighbours(graph, neighbour, stop)
    for neighbour in neighbours:
        score(graph, neighbour, stop)


cdef cppclass Ordering:
    void start(uint32_t vertices) noexcept nogil:
        this.neighbours.grow(vertices)
        this.scores.grow(vertices)
        this.stamps.grow(vertices)
        this.positions.grow_with(vertices, NONE)

    void add_clique(Vec[uint32_t]& vertices) noexcept nogil:
        for vertex in vertices:
            for other in vertices:
                if other != vertex:
                    this.neighbours[vertex].push(other)

    bint run(Stop* stop) noexcept nogil:
        cdef uint32_t count = this.neighbours.size
        while this.order.size < count:
            if this.first_degrees.size < count:
                this.first_degrees.push(mark_neighbours(this, this.first_degrees.size, stop))
            elif this.scored < count:
                score(this, this.scored, stop)
                this.scored += 1
            else:
                pop_heap(this.heap.begin(), this.heap.end())
                best = this.heap.pop()
                if best.key == this.scores[best.item] and this.positions[best.item] == NONE:
                    eliminate(this, best.item, stop)
            if should_yield(stop):
                return False
        return True

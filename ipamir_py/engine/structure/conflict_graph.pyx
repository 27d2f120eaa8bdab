from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, Cost
from ipamir_py.engine.base.stop cimport hasten_poll


cdef inline void link_neighbours(
    CliqueFinder* finder, uint32_t vertex, uint32_t size, Vec[uint32_t]* linked
) noexcept nogil:
    """The vertex joins a clique of `size`. A neighbour that is met twice counts once."""
    cdef ConflictGraph* graph = finder.graph
    cdef uint32_t* links = finder.links.data
    finder.stop.ticks += edge_count(graph, vertex) >> 2
    for arc in arcs_of(graph, vertex)[:edge_count(graph, vertex)]:
        if links[arc.vertex] == size:
            links[arc.vertex] += 1
            if linked != NULL:
                linked.push(arc.vertex)
    if vertex >= graph.sets_with.size:
        return
    for index in range(graph.sets_with[vertex].size):
        members = graph.sets.at(graph.sets_with[vertex][index])
        finder.stop.ticks += 1 + (members.size >> 2)
        for member in members:
            if links[member] == size and member != vertex:
                links[member] += 1
                if linked != NULL:
                    linked.push(member)


cdef cppclass ConflictGraph:
    void add_edge(uint32_t first, uint32_t second) noexcept nogil:
        check(first != second, "no vertex excludes itself")
        this.ends.push(first)
        this.ends.push(second)

    void add_set(Vec[uint32_t]& members) noexcept nogil:
        for member in members:
            this.sets_with.grow(member + 1)
            this.sets_with[member].push(this.sets.words)
        this.sets.add(members.data, members.size)

    void add_row(Row row) noexcept nogil:
        cdef Vec[uint32_t] members
        members.push(row.terms[0].lit)
        for index in range(1, row.size):
            if <Cost>row.terms[index - 1].weight + row.terms[index].weight <= row.bound:
                break
            members.push(row.terms[index].lit)
        if members.size > 1 and row.relax_lit == NONE:
            this.add_set(members)

    void index(uint32_t vertices, Stop* stop) noexcept nogil:
        this.first_arc.grow(vertices + 1)
        for vertex in this.ends:
            this.first_arc[vertex] += 1
        for vertex in range(vertices):
            this.first_arc[vertex + 1] += this.first_arc[vertex]
        this.arcs.grow(this.ends.size)
        for end in range(this.ends.size):
            this.first_arc[this.ends[end]] -= 1
            this.arcs[this.first_arc[this.ends[end]]] = Link(this.ends[end ^ 1], end >> 1)
        hasten_poll(stop, 4 * <uint64_t>this.ends.size)
        this.ends.release()


cdef cppclass CliqueFinder:
    void start(ConflictGraph* graph, Stop* stop) noexcept nogil:
        this.graph, this.stop = graph, stop
        this.links.grow(vertex_count(graph))

    void list_neighbours(uint32_t vertex, Vec[uint32_t]& neighbours) noexcept nogil:
        neighbours.clear()
        link_neighbours(this, vertex, 0, &neighbours)
        for neighbour in neighbours:
            this.links[neighbour] = 0

    void rank_by_outside_edges(Vec[Ranked]& candidates) noexcept nogil:
        for candidate in candidates:
            this.links[candidate.item] = 1
        for index in range(candidates.size):
            vertex = candidates[index].item
            candidates[index].key = edge_count(this.graph, vertex)
            for arc in arcs_of(this.graph, vertex)[:edge_count(this.graph, vertex)]:
                candidates[index].key -= this.links[arc.vertex]
            this.stop.ticks += edge_count(this.graph, vertex) >> 3
        for candidate in candidates:
            this.links[candidate.item] = 0

    void grow_clique(uint32_t seed, Vec[Ranked]& candidates, Vec[uint32_t]& clique) noexcept nogil:
        candidates.sort()
        this.stop.ticks += 4 * candidates.size
        for candidate in candidates:
            this.links[candidate.item] = 1
        clique.clear()
        clique.push(seed)
        for candidate in candidates:
            if this.links[candidate.item] == clique.size:
                link_neighbours(this, candidate.item, clique.size, NULL)
                clique.push(candidate.item)
        for candidate in candidates:
            this.links[candidate.item] = 0

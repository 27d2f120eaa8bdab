from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseList, Row
from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.stop cimport Stop


cdef struct Link:
    uint32_t vertex
    uint32_t edge  # in the order in which they were added


# Vertices that exclude each other, in pairs or in whole sets.
cdef cppclass ConflictGraph:
    Vec[uint32_t] ends  # two for each edge, until they are indexed
    Vec[uint32_t] first_arc  # by vertex, and one more
    Vec[Link] arcs
    ClauseList sets  # of vertices
    Vec[Vec[uint32_t]] sets_with  # by vertex, if there are any sets

    void add_edge(uint32_t first, uint32_t second) noexcept nogil
    void add_set(Vec[uint32_t]& members) noexcept nogil
    void add_row(Row row) noexcept nogil  # its heaviest terms, as far as any two are too much
    void index(uint32_t vertices, Stop* stop) noexcept nogil  # after those


# Grows cliques in an indexed graph. It only reads that, so each thread may have one.
cdef cppclass CliqueFinder:
    ConflictGraph* graph
    Stop* stop
    Vec[uint32_t] links  # by vertex: of how many members of the growing clique it is a neighbour

    void start(ConflictGraph* graph, Stop* stop) noexcept nogil
    void list_neighbours(uint32_t vertex, Vec[uint32_t]& neighbours) noexcept nogil  # each once
    # Sets each key to the number of its edges that leave the candidates.
    void rank_by_outside_edges(Vec[Ranked]& candidates) noexcept nogil
    # From the seed, by each candidate that fits, lowest key first. They are distinct neighbours.
    void grow_clique(uint32_t seed, Vec[Ranked]& candidates, Vec[uint32_t]& clique) noexcept nogil


cdef inline uint32_t vertex_count(ConflictGraph* graph) noexcept nogil:
    return graph.first_arc.size - 1


cdef inline uint32_t edge_count(ConflictGraph* graph, uint32_t vertex) noexcept nogil:
    return graph.first_arc[vertex + 1] - graph.first_arc[vertex]


cdef inline Link* arcs_of(ConflictGraph* graph, uint32_t vertex) noexcept nogil:
    return graph.arcs.data + graph.first_arc[vertex]

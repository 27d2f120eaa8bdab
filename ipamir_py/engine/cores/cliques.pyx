from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.base.stop cimport (
    Stop,
    hasten_poll,
    is_stopped_after,
    is_stopped_after_many,
    user_stopped,
)
from ipamir_py.engine.cores.residual cimport Residual
from ipamir_py.engine.sat.oracle cimport Oracle


cdef inline uint32_t degree(Cliques* graph, uint32_t vertex) noexcept nogil:
    return graph.first_rival[vertex + 1] - graph.first_rival[vertex]


cdef inline bint has_weight(Cliques* graph, uint32_t vertex) noexcept nogil:
    return graph.ledger.residual.weights[graph.softs[vertex]] > 0


cdef inline void link_rivals(Cliques* graph, uint32_t vertex, uint32_t size) noexcept nogil:
    """The vertex joins a clique of `size`. An edge that is listed twice counts once."""
    for index in range(graph.first_rival[vertex], graph.first_rival[vertex + 1]):
        if graph.links[graph.rivals[index]] == size:
            graph.links[graph.rivals[index]] += 1
    graph.clique.members.push(graph.softs[vertex])
    graph.ledger.workspace.oracle.context.stop.ticks += degree(graph, vertex) >> 2


cdef inline void index_edges(Cliques* graph, Vec[uint32_t]& ends) noexcept nogil:
    """Of no use once the user has asked to stop."""
    cdef Stop* stop = &graph.ledger.workspace.oracle.context.stop
    graph.first_rival.grow(graph.softs.size + 1)
    for vertex in ends:
        graph.first_rival[vertex] += 1
        if is_stopped_after(stop, 2):
            return
    for index in range(graph.softs.size):
        graph.first_rival[index + 1] += graph.first_rival[index]
    graph.rivals.grow(ends.size)
    for index in range(ends.size):
        graph.first_rival[ends[index]] -= 1
        graph.rivals[graph.first_rival[ends[index]]] = ends[index ^ 1]
        if is_stopped_after(stop, 4):
            return


cdef cppclass Cliques:
    void take_all(Ledger* ledger, uint64_t max_ticks) noexcept nogil:
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef Stop* stop = &oracle.context.stop
        cdef Vec[Ranked] seeds
        if user_stopped(stop) or not (oracle.propagates and oracle.context.options.at_most_one):
            return
        this.ledger = ledger
        oracle.suspend()
        for lit in ledger.residual.hardened:
            this.clique.conditions.push(negate(lit))
            oracle.assume(negate(lit))
        if oracle.prepare_probing():
            this.find_rivals(stop.ticks + max_ticks)
        oracle.resume()
        if user_stopped(stop):
            return
        this.links.grow(this.softs.size)
        for vertex in range(this.softs.size):
            if degree(this, vertex) > 1:
                seeds.push(ranked(degree(this, vertex), vertex))
        if is_stopped_after_many(stop, this.softs.size):
            return
        seeds.sort()
        hasten_poll(stop, seeds.size)
        deadline = stop.ticks + max_ticks
        for index in range(seeds.size):
            if stop.ticks >= deadline or user_stopped(stop):
                break
            while (has_weight(this, seeds[index].item)
                   and stop.ticks < deadline and not user_stopped(stop)):
                this.grow_clique(seeds[index].item)
                if this.clique.members.size < 3:
                    break
                this.take_clique()

    void find_rivals(uint64_t deadline) noexcept nogil:
        cdef Residual* residual = &this.ledger.residual
        cdef Oracle* oracle = this.ledger.workspace.oracle
        cdef Stop* stop = &oracle.context.stop
        cdef Vec[Lit] consequences
        cdef Vec[uint32_t] ends  # two for each edge
        this.vertex_of.grow_with(2 * oracle.model.size, NONE)
        for lit in residual.terms:
            if residual.weights[lit] and oracle.implied(lit) == 0:
                this.vertex_of[lit] = this.softs.size
                this.softs.push(lit)
            if is_stopped_after(stop, 5):
                return
        for vertex in range(this.softs.size):
            if stop.ticks > deadline or user_stopped(stop):
                break
            if not oracle.probe(negate(this.softs[vertex]), consequences):
                continue
            for lit in consequences:
                if this.vertex_of[lit] != NONE:
                    ends.push(vertex)
                    ends.push(this.vertex_of[lit])
        if not user_stopped(stop):
            index_edges(this, ends)

    void grow_clique(uint32_t seed) noexcept nogil:
        cdef Vec[Ranked] candidates
        for index in range(this.first_rival[seed], this.first_rival[seed + 1]):
            rival = this.rivals[index]
            if this.links[rival] != NONE and has_weight(this, rival):
                this.links[rival] = NONE
                candidates.push(ranked(degree(this, rival), rival))
        candidates.sort()
        this.ledger.workspace.oracle.context.stop.ticks += 4 * candidates.size
        for index in range(candidates.size):
            this.links[candidates[index].item] = 1
        this.clique.members.clear()
        this.clique.members.push(this.softs[seed])
        for index in range(candidates.size):
            if this.links[candidates[index].item] == this.clique.members.size:
                link_rivals(this, candidates[index].item, this.clique.members.size)
        for index in range(candidates.size):
            this.links[candidates[index].item] = 0

    void take_clique() noexcept nogil:
        cdef Ledger* ledger = this.ledger
        cdef Oracle* oracle = ledger.workspace.oracle
        cdef uint32_t known = ledger.steps.size
        cdef uint32_t step = ledger.take_core(&this.clique, this.clique.members.size - 1)
        cdef Vec[Lit] definition
        if step < known:
            return
        oracle.context.statistics.at_most_ones += 1
        definition.push(positive(oracle.new_variable()))
        for member in this.clique.members:
            definition.push(negate(member))
        oracle.add_clause(definition.data, definition.size)
        ledger.add_output(step, definition[0])

from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.base.stop cimport (
    Stop, hasten_poll, is_stopped_after, is_stopped_after_many, user_stopped)
from ipamir_py.engine.cores.residual cimport Residual
from ipamir_py.engine.proof.thresholds cimport define_output
from ipamir_py.engine.sat.oracle cimport Oracle
from ipamir_py.engine.structure.conflict_graph cimport edge_count


cdef inline bint has_weight(Cliques* cliques, uint32_t vertex) noexcept nogil:
    return cliques.objective.residual.weights[cliques.softs[vertex]] > 0


cdef cppclass Cliques:
    void take_all(Reformulation* objective, uint64_t max_ticks) noexcept nogil:
        cdef Oracle* oracle = objective.wrapper.oracle
        cdef Stop* stop = &oracle.context.stop
        cdef Vec[Ranked] seeds
        if user_stopped(stop) or not (oracle.propagates and oracle.context.options.at_most_one):
            return
        this.objective = objective
        oracle.suspend()
        for lit in objective.residual.hardened:
            this.clique.conditions.push(negate(lit))
            oracle.assume(negate(lit))
        if oracle.prepare_probing():
            this.find_edges(stop.ticks + max_ticks)
        oracle.resume()
        if user_stopped(stop):
            return
        this.graph.index(this.softs.size, stop)
        this.finder.start(&this.graph, stop)
        for vertex in range(this.softs.size):
            if edge_count(&this.graph, vertex) > 1:
                seeds.push(ranked(edge_count(&this.graph, vertex), vertex))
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

    void find_edges(uint64_t deadline) noexcept nogil:
        cdef Residual* residual = &this.objective.residual
        cdef Oracle* oracle = this.objective.wrapper.oracle
        cdef Stop* stop = &oracle.context.stop
        cdef Vec[Lit] consequences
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
                    this.graph.add_edge(vertex, this.vertex_of[lit])

    void grow_clique(uint32_t seed) noexcept nogil:
        cdef Vec[uint32_t] vertices
        cdef Vec[Ranked] candidates
        this.finder.list_neighbours(seed, vertices)
        for neighbour in vertices:
            if has_weight(this, neighbour):
                candidates.push(ranked(0, neighbour))
        this.finder.rank_by_outside_edges(candidates)
        this.finder.grow_clique(seed, candidates, vertices)
        this.clique.members.clear()
        for vertex in vertices:
            this.clique.members.push(this.softs[vertex])

    void take_clique() noexcept nogil:
        cdef Reformulation* objective = this.objective
        cdef Oracle* oracle = objective.wrapper.oracle
        cdef uint32_t known = objective.steps.size
        cdef uint32_t step = objective.take_core(&this.clique, this.clique.members.size - 1)
        cdef Vec[Lit] definition
        if step < known:
            return
        oracle.context.statistics.at_most_ones += 1
        definition.push(positive(objective.wrapper.new_variable()))
        define_output(&objective.wrapper.logger, definition[0], this.clique.members.data,
                      this.clique.members.size, this.clique.members.size)
        for member in this.clique.members:
            definition.push(negate(member))
        objective.wrapper.add_clause(definition.data, definition.size)
        objective.add_counting_output(step, definition[0])

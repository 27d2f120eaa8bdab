from ipamir_py.engine.base.constraints cimport ClauseView, Term, row_of, term_of
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, negate, var_of
from ipamir_py.engine.base.stop cimport spend, user_stopped
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.structure.conflict_graph cimport Link, arcs_of, edge_count, vertex_count

cdef enum:
    TICKS_PER_EDGE = 200
    OVERLAP = 3  # the at-most-ones may be so many times as long as their clauses


cdef inline bint is_edge(Structure* structure, ClauseView clause) noexcept nogil:
    return (clause.size == 2 and var_of(clause.lits[0]) != var_of(clause.lits[1])
            and not structure.in_totalizer[structure.problem.clauses.place_of(clause)])


cdef inline void begin_parity_search(Structure* structure) noexcept nogil:
    cdef Problem* problem = structure.problem
    cdef ParityFinder* finder = create[ParityFinder]()
    structure.parity_finder = finder
    finder.start(&problem.clauses, problem.variables, 3)
    for lit in problem.softs:
        finder.uses[var_of(lit)] = 1
    for lit in problem.assumptions:
        finder.uses[var_of(lit)] = 1
    for number in range(problem.rows.count):
        for term in problem.rows.at(number):
            finder.uses[var_of(term.lit)] = 1


cdef inline bint find_parities(Structure* structure) noexcept nogil:
    if not structure.parity_finder.run(structure.stop, True):
        return False
    structure.xors.swap(structure.parity_finder.xors)
    structure.in_xor.swap(structure.parity_finder.is_explained)
    del structure.parity_finder
    structure.parity_finder = NULL
    return True


cdef inline void begin_survey(Structure* structure) noexcept nogil:
    structure.is_surveying = True
    structure.end = structure.problem.clauses.words
    structure.surveyed_words = constraint_words(structure.problem)
    structure.at_most_ones.clear()
    del structure.conflicts
    structure.conflicts = NULL
    structure.finder = create[TotalizerFinder]()
    structure.finder.start(structure.problem)
    if not is_on(&structure.problem.logger):  # which has no steps for sums of XORs
        begin_parity_search(structure)


cdef inline bint find_totalizers(Structure* structure) noexcept nogil:
    if not structure.finder.run(structure.stop):
        return False
    structure.counts.swap(structure.finder.counts)
    structure.in_totalizer.swap(structure.finder.is_explained)
    del structure.finder
    structure.finder = NULL
    return True


cdef inline void build_graph(Structure* structure) noexcept nogil:
    cdef Problem* problem = structure.problem
    structure.conflicts = create[ConflictGraph]()
    for clause in problem.clauses:
        if problem.clauses.place_of(clause) < structure.end and is_edge(structure, clause):
            structure.conflicts.add_edge(negate(clause.lits[0]), negate(clause.lits[1]))
    for number in range(problem.rows.count):
        structure.conflicts.add_row(problem.rows.at(number))
    structure.stop.ticks += constraint_words(problem) // 2
    structure.is_covered.clear()
    structure.is_covered.grow(structure.conflicts.ends.size // 2)
    structure.budget = TICKS_PER_EDGE * <int64_t>structure.is_covered.size
    structure.next_seed = 0
    structure.conflicts.index(2 * problem.variables, structure.stop)


cdef inline void cover_edge(Structure* structure, Lit seed, Link wanted) noexcept nogil:
    """With a clique that takes in as many other uncovered edges as it can."""
    cdef ConflictGraph* graph = structure.conflicts
    cdef Vec[Ranked] candidates
    cdef Vec[uint32_t] clique
    cdef Vec[Term] terms
    for arc in arcs_of(graph, seed)[:edge_count(graph, seed)]:
        if not structure.cliques.links[arc.vertex]:
            structure.cliques.links[arc.vertex] = 1
            candidates.push(ranked(
                0 if arc.vertex == wanted.vertex else 1 + structure.is_covered[arc.edge],
                arc.vertex))
    structure.cliques.grow_clique(seed, candidates, clique)
    clique.sort()
    for index in range(1, clique.size):
        if clique[index] == negate(clique[index - 1]):
            return
    if clique.size == 2:
        return
    for member in clique:
        terms.push(term_of(member, 1))
        structure.cliques.links[member] = 1
    structure.at_most_ones.add(row_of(terms, 1, NONE))
    for member in clique:
        structure.stop.ticks += edge_count(graph, member) >> 1
        for arc in arcs_of(graph, member)[:edge_count(graph, member)]:
            structure.is_covered[arc.edge] |= structure.cliques.links[arc.vertex]
    for member in clique:
        structure.cliques.links[member] = 0


cdef inline bint find_at_most_ones(Structure* structure) noexcept nogil:
    cdef ConflictGraph* graph = structure.conflicts
    cdef uint64_t began
    while structure.next_seed < vertex_count(graph):
        seed = structure.next_seed
        structure.next_seed += 1
        for arc in arcs_of(graph, seed)[:edge_count(graph, seed)]:
            if (structure.budget <= 0
                    or structure.at_most_ones.term_count > <uint64_t>OVERLAP * graph.arcs.size):
                return True
            if arc.vertex > seed and edge_count(graph, seed) > 1 and not (
                    structure.is_covered[arc.edge] or user_stopped(structure.stop)):
                began = structure.stop.ticks
                cover_edge(structure, seed, arc)
                structure.budget -= structure.stop.ticks - began
        if not spend(structure.stop, 1):
            return False
    return True


cdef inline void list_plain_clauses(Structure* structure) noexcept nogil:
    cdef uint32_t cursor = 0
    cdef uint32_t edges = 0
    structure.plain.clear()
    while cursor < structure.end:
        place = cursor
        clause = structure.problem.clauses.read(&cursor)
        if is_edge(structure, clause):
            edges += 1
            if structure.is_covered[edges - 1]:
                continue
        if not (structure.in_totalizer[place]
                or (structure.in_xor.size and structure.in_xor[place])):
            structure.plain.push(place)
    structure.is_covered.release()
    structure.cliques.links.release()
    structure.stop.ticks += structure.end // 8


cdef inline uint32_t see(Vec[uint8_t]& seen, Lit lit) noexcept nogil:
    """1 if its variable is new."""
    cdef bint is_new = not seen[var_of(lit)]
    seen[var_of(lit)] = True
    return is_new


cdef inline bint has_few_other_variables(Structure* structure) noexcept nogil:
    cdef Problem* problem = structure.problem
    cdef Vec[uint8_t] seen
    cdef uint64_t linear = 0, others = 0
    seen.grow(problem.variables)
    for lit in problem.softs:
        if problem.weights[lit]:
            linear += see(seen, lit)
    for number in range(structure.counts.size):
        for index in range(structure.counts[number].inputs.size):
            linear += see(seen, structure.counts[number].inputs[index])
    for number in range(problem.rows.count):
        row = problem.rows.at(number)
        for term in row:
            linear += see(seen, term.lit)
    for xor in structure.xors:
        for lit in xor:
            others += see(seen, lit)
    for place in structure.plain:
        clause = problem.clauses.at(place)
        for lit in clause:
            if clause.size > 1:
                others += see(seen, lit)
    structure.stop.ticks += structure.plain.size + problem.rows.term_count // 4
    return 5 * others <= 2 * linear


cdef cppclass Structure(Analysis):
    void start(Problem* problem, Stop* stop) noexcept nogil:
        this.problem = problem
        this.stop = stop

    void __dealloc__() noexcept nogil:
        del this.finder
        del this.parity_finder
        del this.conflicts

    bint update() noexcept nogil:
        if not this.is_surveying:
            begin_survey(this)
        if this.finder != NULL and not find_totalizers(this):
            return False
        if this.parity_finder != NULL and not find_parities(this):
            return False
        if this.conflicts == NULL:
            build_graph(this)
        this.cliques.start(this.conflicts, this.stop)
        if not find_at_most_ones(this):
            return False
        list_plain_clauses(this)
        this.is_mostly_linear = has_few_other_variables(this)
        this.is_surveying = False
        return True

from libc.math cimport fabs
from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport row_of, term_of
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, positive
from ipamir_py.engine.base.stop cimport Stop, user_stopped
from ipamir_py.engine.lp.candidates cimport CLIQUE_CUT
from ipamir_py.engine.lp.lp cimport INTEGRALITY, Lp, is_fractional, justified, sort_key
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.structure.conflict_graph cimport vertex_count

cdef extern from *:
    const double LEAST_CLIQUE_WEIGHT "1.02"

cdef enum:
    MOST_LINKS = 1000000  # that are followed for one clique
    FEWEST_CANDIDATES = 20


cdef inline double grow_from(
    CliqueFinder* finder, Lit seed, Lp* lp, double least, Vec[uint32_t]& clique
) noexcept nogil:
    """Greedily, among the literals of at least that value. Returns the sum of its values."""
    cdef Vec[Ranked] candidates
    cdef double* point = lp.point.data
    cdef double total = 0
    finder.list_neighbours(seed, clique)
    for lit in clique:
        if point[lit] >= least:
            candidates.push(ranked(~sort_key(max(point[lit], 0)), lit))
    candidates.sort()
    candidates.truncate(min(candidates.size, FEWEST_CANDIDATES + MOST_LINKS // (clique.size + 1)))
    finder.grow_clique(seed, candidates, clique)
    for lit in clique:
        total += point[lit]
    return total


cdef cppclass CliqueCuts:
    void separate(ConflictGraph* graph, Candidates* candidates, uint64_t ticks) noexcept nogil:
        cdef Lp* lp = candidates.lp
        cdef Stop* stop = &lp.context.stop
        cdef uint64_t deadline = stop.ticks + ticks
        cdef double* point = lp.point.data
        cdef Vec[Ranked] seeds
        cdef Vec[uint32_t] clique
        cdef Vec[PbConstraint] cuts
        this.finder.start(graph, stop)
        this.is_used.clear()
        this.is_used.grow(vertex_count(graph))
        for variable in lp.variables:
            if variable < vertex_count(graph) // 2 and is_fractional(point[positive(variable)]):
                for lit in range(positive(variable), positive(variable) + 2):
                    seeds.push(ranked(sort_key(fabs(point[lit] - 0.5)), lit))
        seeds.sort()
        for seed in seeds:
            if stop.ticks > deadline or user_stopped(stop):
                break
            if this.is_used[seed.item] or grow_from(
                    &this.finder, seed.item, lp, INTEGRALITY, clique) < LEAST_CLIQUE_WEIGHT:
                continue
            grow_from(&this.finder, seed.item, lp, -1, clique)
            cut = cuts.push_blank()
            cut.bound = 1
            for lit in clique:
                cut.terms.push(term_of(lit, 1))
                this.is_used[lit] = True
            candidates.offer_cut(cut, justified(lp, row_of(cut.terms, 1, NONE)).label, CLIQUE_CUT)

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.problem.problem cimport constraint_words
from ipamir_py.engine.structure.conflict_graph cimport CliqueFinder, ConflictGraph


# At-most-one detection. Two soft literals are rivals if propagation shows that they cannot both
# be false. Among n mutual rivals, n - 1 are true: one step does the work of n - 1 cores.
cdef cppclass Cliques:
    Reformulation* objective
    Vec[Lit] softs  # the vertices
    Vec[uint32_t] vertex_of  # by literal, or NONE
    ConflictGraph graph
    CliqueFinder finder
    Core clique

    # Under the hardened literals, which become conditions. Only once for each object.
    void take_all(Reformulation* objective, uint64_t max_ticks) noexcept nogil

    void find_edges(uint64_t deadline) noexcept nogil
    void grow_clique(uint32_t seed) noexcept nogil
    void take_clique() noexcept nogil


cdef inline void take_cliques(Reformulation* objective) noexcept nogil:
    """With a budget that is linear in the size of the problem."""
    cdef Cliques cliques
    cliques.take_all(objective, 100000 + 4 * constraint_words(objective.wrapper.query.problem))

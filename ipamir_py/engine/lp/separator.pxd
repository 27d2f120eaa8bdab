from ipamir_py.engine.base.constraints cimport RowList
from ipamir_py.engine.lp.candidates cimport Candidates
from ipamir_py.engine.lp.clique_cuts cimport CliqueCuts
from ipamir_py.engine.lp.cover_cuts cimport CoverCuts
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.mir_cuts cimport MirCuts
from ipamir_py.engine.lp.parity_cuts cimport ParityCuts
from ipamir_py.engine.lp.zero_half_cuts cimport ZeroHalfCuts
from ipamir_py.engine.problem.lemmas cimport Lemmas
from ipamir_py.engine.structure.conflict_graph cimport ConflictGraph
from ipamir_py.engine.structure.structure cimport Structure

cdef enum:
    TICKS_PER_ROUND = 300000  # for each kind of cut


# Finds rows that the LP's point violates, and adds the best. What the problem states is read
# where it stands, so a row costs nothing in the LP until it is violated.
cdef cppclass Separator:
    Lp* lp
    Structure* structure
    Lemmas* lemmas
    RowList limits  # for this query: what the totalizers allow

    Candidates candidates
    CoverCuts covers
    CliqueCuts cliques
    MirCuts mir
    ParityCuts parities
    ZeroHalfCuts halves

    void start(Structure* structure, Lemmas* lemmas) noexcept nogil
    void serve(Lp* lp) noexcept nogil
    # Both follow LP_OPTIMAL, and return whether they added anything.
    bint add_violated_rows() noexcept nogil
    bint add_cuts() noexcept nogil


cdef inline ConflictGraph* conflicts_of(Separator* separator) noexcept nogil:
    return &separator.lp.conflicts if separator.lp.is_restricted else separator.structure.conflicts

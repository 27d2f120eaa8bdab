from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList, Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var
from ipamir_py.engine.lp.candidates cimport Candidates


# The facets of an XOR's parity polytope, each of which forbids one assignment of even parity
# (Feldman, Wainwright and Karger, 2005). A point violates at most one of them.
cdef cppclass ParityCuts:
    Vec[Term] terms
    double last_objective  # when it last moved
    uint32_t stalled_rounds

    # The matrix of one round. Its columns are the variables, the most fractional first, and last
    # the sum.
    Vec[Var] variables
    Vec[uint64_t] bits
    uint32_t width  # words in a row
    Vec[uint32_t] pivot_sizes  # by row: its variables, or NONE once it has been a pivot
    Vec[Lit] lits

    void offer_stated(ClauseList* xors, Candidates* candidates) noexcept nogil
    # For redundant parity checks (Zhang and Siegel, 2012): sums of the XORs, chosen by Gaussian
    # elimination so that each has few fractional variables.
    void separate(ClauseList* xors, Candidates* candidates, uint64_t ticks) noexcept nogil

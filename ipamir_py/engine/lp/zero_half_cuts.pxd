from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.lp.candidates cimport Candidates
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.mir_cuts cimport MirCuts, Summand


# Zero-half cuts (Caprara and Fischetti, 1996): half the sum of some rows, rounded down. That cuts
# the point off if the sum's right side is odd, and its slack and odd columns add up to less than 1.
# Gaussian elimination modulo 2 looks for such sums (Koster, Zymolka and Kutschka, 2009).
cdef cppclass ZeroHalfCuts:
    Lp* lp
    Vec[Summand] sides  # of rows, with a slack below 1; the tightest first
    Vec[double] slacks  # by side
    Vec[double] distances  # of the fractional columns from a whole value, falling
    Vec[uint32_t] ranks  # by column: its index in those, or NONE
    # A sum for each side. Its bits: the odd fractional columns, the right side, the sides in it.
    Vec[uint64_t] bits
    uint32_t width  # words

    void separate(MirCuts* mir, Candidates* candidates, uint64_t ticks) noexcept nogil

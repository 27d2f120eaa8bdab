from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.linear.clique_cover cimport CliqueCover
from ipamir_py.engine.linear.program cimport Program
from ipamir_py.engine.linear.recovery cimport Count, Recovery
from ipamir_py.engine.problem.problem cimport Problem


# The hard clauses with each totalizer replaced by what it counts. Every solution of the problem
# satisfies it; the converse may fail.
cdef cppclass Outline:
    Problem* problem
    Stop* stop
    Vec[Count] counts
    Vec[Lit] clauses  # the others; each is its size, then its literals
    Vec[Lit] lemmas  # in the same form: what the oracle found missing
    bint is_too_large  # for a program

    Recovery* recovery  # while one is under way
    uint32_t recovered  # the size of the problem's clauses at the latest one
    uint32_t cursor
    CliqueCover cliques

    void start(Problem* problem, Stop* stop) noexcept nogil
    void __dealloc__() noexcept nogil
    bint update() noexcept nogil  # False if it had to yield; call it again
    # Few of its variables are neither priced nor counted. A relaxation sees little of the others.
    bint is_mostly_linear() noexcept nogil
    void add_lemma(Vec[Lit]& clause) noexcept nogil
    # Writes and connects the program for the current assumptions. False on a conflict.
    bint write(Program* program) noexcept nogil

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit
from ipamir_py.engine.lp.lp cimport Lp, objective_of


cdef struct Pseudocost:  # what making a literal true has added to the bound, per unit that it moved
    double total
    double count


cdef struct Branching:
    Lit lit  # NONE if the decision was no branching
    double objective  # of the relaxation before it
    double distance  # from the literal's value there to 1


# Estimates what a branching gains, from those before it.
cdef cppclass Pseudocosts:
    Vec[Pseudocost] by_lit
    Pseudocost[2] overall  # for literals that cost less than their negations, and for the others

    void note(Lp* lp, Branching branching, double objective) noexcept nogil
    double expected_gain(Lp* lp, Lit lit) noexcept nogil


cdef inline Branching branching_on(Lp* lp, Lit lit) noexcept nogil:
    return Branching(lit, objective_of(lp), 0 if lit == NONE else 1 - lp.point[lit])

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.lp.lp cimport Lp


cdef struct Pseudocost:  # what making a literal true has added to the bound, per unit that it moved
    double total
    double count


cdef struct Branching:
    Lit lit  # NONE if the decision was no branching
    double objective  # of the relaxation before it
    double distance  # from the literal's value there to 1


# Chooses the variable to branch on: both of its values should raise the bound.
cdef cppclass Pseudocosts:
    Vec[Pseudocost] by_lit
    Pseudocost[2] overall  # for literals that cost less than their negations, and for the others

    void note(Lp* lp, Branching branching, double objective) noexcept nogil
    Branching choose(Lp* lp) noexcept nogil  # its literal is NONE at a whole point

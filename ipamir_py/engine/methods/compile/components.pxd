from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.methods.compile.formula cimport Formula


# Unassigned variables that open clauses connect, and that share no open clause with any other.
cdef struct Component:
    uint32_t first  # its variables are `Splitter.variables[first:first + size]`, ascending
    uint32_t size
    uint32_t clause_count
    bint weighted  # if not, only its satisfiability matters
    uint64_t hash  # of its variables and clauses


# Splits what is left of a component into components: `begin`, `simplify` until it returns False,
# then `split`. Afterwards the live occurrences of their variables are exactly the open clauses.
cdef cppclass Splitter:
    Formula* formula
    Vec[Component] components  # a stack, whose bottom is the whole formula
    Vec[Var] variables

    Vec[Var] remaining  # being split
    Vec[Var] leaders  # by variable: a union-find forest
    Vec[uint32_t] labels  # by leader: its component
    Vec[Var] owners  # by clause: the first variable seen in it; NONE between calls
    Vec[uint32_t] owned
    Vec[uint8_t] marked  # by literal; all clear between calls

    void start(Formula* formula) noexcept nogil
    void begin(uint32_t component) noexcept nogil
    # One pass that drops the variables which some cheapest solution gets for free, with their
    # clauses, so that they connect nothing. True if another pass may drop more.
    bint simplify() noexcept nogil
    void split() noexcept nogil  # pushes the components
    void truncate(uint32_t count) noexcept nogil  # pops all but so many


cdef inline Var* variables_of(Splitter* splitter, Component* component) noexcept nogil:
    return splitter.variables.data + component.first

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.literals cimport Lit, Var, is_negative, var_of
from ipamir_py.engine.base.threads cimport SpinLock
from ipamir_py.engine.problem.shared_words cimport SharedWords


# A solution of the stated problem. Most variables have their value stored. An eliminated one has
# clauses on the stack, and gets its value from those only when it is asked for. So a query pays
# nothing for them, and a copy takes constant time.
cdef cppclass Reconstruction:
    SharedWords values  # a bit by variable
    SharedWords entries  # by variable: its place on the stack plus 1, or 0
    # An entry is its witness and its end, then each clause as its size and its other literals.
    # They hold no variable that was eliminated earlier and still is.
    SharedWords stack
    uint32_t stack_size

    SharedWords worked_out  # two bits by eliminated variable: it is known, and its value
    SpinLock lock  # of that, since several threads may read one snapshot

    void copy_from(Reconstruction* other) noexcept nogil
    void clear() noexcept nogil
    # The witness is true just if one of the clauses, which are given without it, needs that.
    void eliminate(Lit witness, ClauseList& clauses) noexcept nogil
    void write_out(SharedWords* all_values) noexcept nogil  # a bit by variable
    bint evaluate(Var eliminated) noexcept nogil


cdef inline void set_value(Reconstruction* solution, Var variable, bint value) noexcept nogil:
    solution.values.set_bit(variable, value)
    solution.worked_out.clear()


cdef inline void restore(Reconstruction* solution, Var variable) noexcept nogil:
    solution.entries.set(variable, 0)
    solution.worked_out.clear()


cdef inline bint reconstructed(Reconstruction* solution, Lit lit) noexcept nogil:
    """Whether the literal is true."""
    if solution.entries.get(var_of(lit)):
        return solution.evaluate(var_of(lit)) != is_negative(lit)
    return solution.values.bit(var_of(lit)) != is_negative(lit)

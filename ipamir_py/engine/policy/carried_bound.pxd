from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.presolve.formula cimport Formula, offset_of
from ipamir_py.engine.problem.problem cimport weight_changes
from ipamir_py.engine.proof.buffer cimport Label


cdef extern from *:
    const Label CARRIED "0xFFFFFFFFu"  # in place of a query's certificate


# A lower bound that a query has carried across a rebuild. Its certificates prove it for the stated
# problem, but say nothing about the new formula alone. So they serve only that one question.
cdef cppclass CarriedBound:
    Label[2] certificates  # of the old formula, and of the components that it left out
    uint64_t weight_changes  # these three are of the question
    Cost offset
    Vec[Lit] assumptions


cdef inline void note_question(CarriedBound* carried, Formula* formula) noexcept nogil:
    carried.weight_changes, carried.offset = weight_changes(formula.stated), offset_of(formula)
    carried.assumptions.copy_from(formula.stated.assumptions)


cdef inline bint is_same_question(CarriedBound* carried, Formula* formula) noexcept nogil:
    return (carried.weight_changes == weight_changes(formula.stated)
            and carried.offset == offset_of(formula)
            and carried.assumptions.equals(formula.stated.assumptions))

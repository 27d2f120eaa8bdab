from libc.stdint cimport uint32_t

from ipamir_py.engine.base.constraints cimport Term
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Weight
from ipamir_py.engine.proof.buffer cimport Label


# While its conditions hold, at least `forced` members are true. Each further one costs `amount`,
# for which the first few have an output among the terms or among the members of later cores.
cdef struct RelaxedCore:
    uint32_t first  # in `lits`: the members, the conditions, then the outputs
    uint32_t member_count
    uint32_t condition_count
    uint32_t output_count
    uint32_t forced
    Weight amount
    Label constraint  # that says so in a proof


# A reformulated objective at one moment, for those who only read it. A solution that is better than
# the best costs `lower_bound`, plus its true terms, plus any members that have no output yet.
cdef cppclass Objective:
    Cost lower_bound
    Vec[Term] terms  # no variable twice
    Vec[RelaxedCore] cores
    Vec[Lit] lits
    Label certificate  # the sum of the cores' constraints

    void clear() noexcept nogil
    void copy_from(Objective* other) noexcept nogil

from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.lp.dual_bound cimport DualBound
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Turns a dual bound into what clause learning understands: a conflict, or literals with a reason.
#
# Whatever rests on the cutoff names the guard of the objective bound. That lasts for one query, as
# the assumptions do, so it also stands for all that holds at the assumption level.
cdef cppclass Reasons:
    OracleWrapper* wrapper
    Cdcl* oracle
    Vec[Ranked] order
    Vec[Lit] clause
    Vec[Lit] fixed

    # The dual bound's bound is too high by more than `excess`. The guard is NONE for a ray.
    void refute(DualBound* dual, Cost excess, Lit guard) noexcept nogil
    # Assigns the variables whose other value would use up more than the slack.
    void fix_by_reduced_cost(DualBound* dual, Cost slack, Lit guard) noexcept nogil

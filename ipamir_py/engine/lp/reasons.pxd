from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.lp.certificate cimport Certificate
from ipamir_py.engine.sat.trail cimport Trail
from ipamir_py.engine.workspace.workspace cimport Workspace


# Turns a certificate into what clause learning understands: a conflict, or literals with a reason.
#
# Whatever rests on the cutoff names the guard of the objective bound. That lasts for one query, as
# the assumptions do, so it also stands for all that holds at the base level.
cdef cppclass Reasons:
    Workspace* workspace
    Trail* trail
    Vec[Ranked] order
    Vec[Lit] clause
    Vec[Lit] fixed

    # The certificate's bound is too high by more than `excess`. The guard is NONE for a ray.
    void report_conflict(Certificate* certificate, Cost excess, Lit guard) noexcept nogil
    # Assigns the variables whose other value would use up more than the slack.
    void fix_by_reduced_cost(Certificate* certificate, Cost slack, Lit guard) noexcept nogil

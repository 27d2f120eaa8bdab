from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.lp.dual_bound cimport DualBound
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

cdef enum Premise:  # what a conclusion takes for granted, besides the facts
    NOTHING
    GUARD  # the cutoff, and all that holds at the assumption level
    AIM  # also the first decision, and all that holds at its level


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
    Cost unwanted  # the least cost that the guard and the aim rule out; set before each conclusion

    void refute_premise(Premise premise) noexcept nogil
    # The dual bound's bound is too high by more than `excess`.
    void refute(DualBound* dual, Cost excess, Premise premise) noexcept nogil
    # Assigns the variables whose other value would use up more than the slack.
    void fix_by_reduced_cost(DualBound* dual, Cost slack, Premise premise) noexcept nogil
    # The oracle forgets them when it backtracks. False on a conflict.
    bint imply_settled(Lp* lp, Premise premise) noexcept nogil

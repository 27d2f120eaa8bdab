from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.proof.buffer cimport Label, Name
from ipamir_py.engine.proof.logger cimport Logger


cdef struct CostLimit:
    Cost most
    Name name


# A log has only what stays true whatever the caller does next. So what holds for one query is
# logged under a *limit*: a literal that is defined as "the assumptions hold, and the cost is at
# most this". A lower bound is a limit that is false. Each limit implies the higher ones.
cdef cppclass CostLimits:
    Label form  # the cost, plus more than all of it for each broken assumption; 0 until needed
    Cost total  # of the weights
    Vec[CostLimit] limits  # the highest first

    void clear() noexcept nogil  # for another query
    # Anything above the total counts as that.
    Name at_most(Logger* logger, Problem* problem, Cost most) noexcept nogil

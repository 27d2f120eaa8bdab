from ipamir_py.engine.base.options cimport Options
from ipamir_py.engine.base.oracle_hook cimport OracleHook
from ipamir_py.engine.base.statistics cimport MethodKind, Statistics
from ipamir_py.engine.base.stop cimport Stop


# What every part of one solver shares.
cdef cppclass Context:
    Options options
    Statistics statistics
    MethodKind finder  # of this query's best solution
    MethodKind prover  # of its lower bound
    Stop stop
    OracleHook oracle_hook
    void (*reset_highs_scheduler)(int blocking) noexcept nogil  # NULL unless it is due
    char[512] error  # why the current query cannot be answered; empty if it can


cdef inline void release_highs_scheduler(Context* context) noexcept nogil:
    """On the thread that ran HiGHS, before that thread does anything else."""
    if context.reset_highs_scheduler != NULL:
        context.reset_highs_scheduler(True)
        context.reset_highs_scheduler = NULL


cdef inline bint has_failed(Context* context) noexcept nogil:
    return context.error[0] != 0

# The only place that reads the option `algorithm`.
from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.options cimport Options
from ipamir_py.engine.methods.branch_and_bound.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.methods.branch_and_bound.branch_and_cut cimport BranchAndCut
from ipamir_py.engine.methods.compile.compile cimport Compile
from ipamir_py.engine.methods.core_guided.fu_malik cimport FuMalik
from ipamir_py.engine.methods.core_guided.pmres cimport Pmres
from ipamir_py.engine.methods.core_guided.primal_dual cimport PrimalDual
from ipamir_py.engine.methods.covering.covering cimport Covering
from ipamir_py.engine.methods.ihs.ihs cimport Ihs
from ipamir_py.engine.methods.linear_search.linear_su cimport LinearSatUnsat
from ipamir_py.engine.methods.linear_search.linear_us cimport LinearUnsatSat
from ipamir_py.engine.methods.linear_search.msu3 cimport Msu3
from ipamir_py.engine.methods.oll.oll cimport Oll
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.auto cimport Auto
from ipamir_py.engine.policy.parallel cimport ParallelPortfolio
from ipamir_py.engine.policy.portfolio cimport Portfolio


cdef inline void create_search(Options* options, Search** made) noexcept nogil:
    """One row for each choice. It is stored at once, so that its owner can free it on a failure."""
    cdef Portfolio* portfolio = NULL
    cdef Ihs* ihs
    if options.equals("algorithm", "oll"):
        made[0] = create[Oll]()
    elif options.equals("algorithm", "simplex"):
        made[0] = create[BranchAndCut]()
    elif options.equals("algorithm", "branch-and-bound"):
        portfolio = create[Portfolio]()
        made[0] = portfolio
        portfolio.add_places(2)
        portfolio.methods[0].search = create[BranchAndBound]()
        portfolio.methods[1].search = create[BranchAndCut]()
        (<BranchAndCut*>portfolio.methods[1].search).join(
            <BranchAndBound*>portfolio.methods[0].search)
    elif options.equals("algorithm", "ihs"):
        ihs = create[Ihs]()
        made[0] = ihs
        portfolio = create[Portfolio]()
        ihs.sets.exact = portfolio
        portfolio.add_places(2)
        portfolio.methods[0].search = create[BranchAndCut]()
        portfolio.methods[1].search = create[Oll]()
    elif options.equals("algorithm", "compile"):
        made[0] = create[Compile]()
    elif options.equals("algorithm", "covering"):
        made[0] = create[Covering]()
    elif options.equals("algorithm", "fu-malik"):
        made[0] = create[FuMalik]()
    elif options.equals("algorithm", "linear-us"):
        made[0] = create[LinearUnsatSat]()
    elif options.equals("algorithm", "msu3"):
        made[0] = create[Msu3]()
    elif options.equals("algorithm", "linear-su"):
        made[0] = create[LinearSatUnsat]()
    elif options.equals("algorithm", "pmres"):
        made[0] = create[Pmres]()
    elif options.equals("algorithm", "primal-dual"):
        made[0] = create[PrimalDual]()
    elif options.threads == 1:
        made[0] = create[Auto]()
    else:
        made[0] = create[ParallelPortfolio]()


cdef inline bint is_default(Options* options) noexcept nogil:
    return options.equals("algorithm", "auto")


cdef inline bint shares_lemmas(Options* options) noexcept nogil:
    """The papers' algorithms do not: what they rebuild must start from nothing."""
    return (is_default(options) or options.equals("algorithm", "oll")
            or options.equals("algorithm", "branch-and-bound")
            or options.equals("algorithm", "simplex") or options.equals("algorithm", "covering"))

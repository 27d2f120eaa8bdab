from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.options cimport Options
from ipamir_py.engine.search.auto cimport Auto
from ipamir_py.engine.search.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.search.compile cimport Compile
from ipamir_py.engine.search.covering cimport Covering
from ipamir_py.engine.search.fu_malik cimport FuMalik
from ipamir_py.engine.search.ihs cimport Ihs
from ipamir_py.engine.search.linear_su cimport LinearSatUnsat
from ipamir_py.engine.search.linear_us cimport LinearUnsatSat
from ipamir_py.engine.search.msu3 cimport Msu3
from ipamir_py.engine.search.oll cimport Oll
from ipamir_py.engine.search.pmres cimport Pmres
from ipamir_py.engine.search.primal_dual cimport PrimalDual
from ipamir_py.engine.search.search cimport Search
from ipamir_py.engine.search.simplex cimport Simplex


cdef inline Search* create_search(Options* options) noexcept nogil:
    """One row for each choice of the option `algorithm`."""
    if options.equals("algorithm", "ihs"):
        return create[Ihs]()
    if options.equals("algorithm", "branch-and-bound"):
        return create[BranchAndBound]()
    if options.equals("algorithm", "compile"):
        return create[Compile]()
    if options.equals("algorithm", "simplex"):
        return create[Simplex]()
    if options.equals("algorithm", "covering"):
        return create[Covering]()
    if options.equals("algorithm", "fu-malik"):
        return create[FuMalik]()
    if options.equals("algorithm", "linear-us"):
        return create[LinearUnsatSat]()
    if options.equals("algorithm", "msu3"):
        return create[Msu3]()
    if options.equals("algorithm", "linear-su"):
        return create[LinearSatUnsat]()
    if options.equals("algorithm", "pmres"):
        return create[Pmres]()
    if options.equals("algorithm", "primal-dual"):
        return create[PrimalDual]()
    if options.equals("algorithm", "oll"):
        return create[Oll]()
    return create[Auto]()

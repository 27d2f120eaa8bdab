from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.options cimport Options
from ipamir_py.engine.search.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.search.compile cimport Compile
from ipamir_py.engine.search.oll cimport Oll
from ipamir_py.engine.search.search cimport Search


cdef inline Search* create_search(Options* options) noexcept nogil:
    """One row for each choice of the option `algorithm`."""
    if options.equals("algorithm", "branch-and-bound"):
        return create[BranchAndBound]()
    if options.equals("algorithm", "compile"):
        return create[Compile]()
    return create[Oll]()

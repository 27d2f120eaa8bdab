# The only place that reads the option `algorithm`.
from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.options cimport Options
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.auto cimport Auto
from ipamir_py.engine.policy.methods cimport create_method
from ipamir_py.engine.policy.parallel cimport ParallelPortfolio


cdef inline void create_search(Options* options, Search** made) noexcept nogil:
    """It is stored at once, so that its owner can free it on a failure."""
    if not is_default(options):
        create_method(options.text("algorithm"), made)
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
            or options.equals("algorithm", "branch-and-cut")
            or options.equals("algorithm", "simplex") or options.equals("algorithm", "covering"))

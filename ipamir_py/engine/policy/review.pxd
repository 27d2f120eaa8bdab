from ipamir_py.engine.policy.components cimport Components
from ipamir_py.engine.policy.rebuilds cimport Rebuilds
from ipamir_py.engine.presolve.formula cimport Formula
from ipamir_py.engine.presolve.simplifier cimport Simplifier


# One look at what the formula could do without: the autarky, then components, then the rules.
cdef cppclass Review:
    Components components
    Simplifier simplifier
    bint is_split  # the search: set beforehand if it is so, and afterwards if it should be

    # True if the formula is to be rebuilt now. Otherwise it is as it was.
    bint run(Formula* formula, Rebuilds* rebuilds) noexcept nogil

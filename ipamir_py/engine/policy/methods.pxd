# The one table of methods, which both `auto` and the option `algorithm` read.
from libc.string cimport strcmp

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.statistics cimport (
    BRANCH_AND_BOUND_METHOD, BRANCH_AND_CUT_METHOD, COMPILE_METHOD, COVERING_METHOD,
    LINEAR_SU_METHOD, LOCAL_SEARCH_METHOD, NEIGHBOURHOOD_METHOD, OLL_METHOD, OTHER_METHOD,
    MethodKind)
from ipamir_py.engine.methods.branch_and_bound.branch_and_bound cimport BranchAndBound
from ipamir_py.engine.methods.branch_and_bound.branch_and_cut cimport BranchAndCut
from ipamir_py.engine.methods.branch_and_bound.encoded_descent cimport EncodedDescent
from ipamir_py.engine.methods.compile.compile cimport Compile
from ipamir_py.engine.methods.core_guided.fu_malik cimport FuMalik
from ipamir_py.engine.methods.core_guided.pmres cimport Pmres
from ipamir_py.engine.methods.core_guided.primal_dual cimport PrimalDual
from ipamir_py.engine.methods.covering.covering cimport Covering
from ipamir_py.engine.methods.ihs.ihs cimport Ihs
from ipamir_py.engine.methods.linear_search.linear_su cimport LinearSatUnsat
from ipamir_py.engine.methods.linear_search.linear_us cimport LinearUnsatSat
from ipamir_py.engine.methods.linear_search.msu3 cimport Msu3
from ipamir_py.engine.methods.local_search.local_search cimport LocalSearch
from ipamir_py.engine.methods.neighbourhoods.neighbourhoods cimport NeighbourhoodSearch
from ipamir_py.engine.methods.oll.oll cimport Oll
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.policy.portfolio cimport Portfolio


cdef inline Search* of_kind(Search* search, MethodKind kind) noexcept nogil:
    search.method_kind = kind
    return search


cdef inline Search* create_single(const char* name) noexcept nogil:
    """NULL if it is no such method."""
    if strcmp(name, "oll") == 0:
        return of_kind(create[Oll](), OLL_METHOD)
    if strcmp(name, "branch-and-cut") == 0 or strcmp(name, "simplex") == 0:
        return of_kind(create[BranchAndCut](), BRANCH_AND_CUT_METHOD)
    if strcmp(name, "look-ahead") == 0:
        return of_kind(create[BranchAndBound](), BRANCH_AND_BOUND_METHOD)
    if strcmp(name, "encoded-descent") == 0:
        return of_kind(create[EncodedDescent](), LINEAR_SU_METHOD)
    if strcmp(name, "local-search") == 0:
        return of_kind(create[LocalSearch](), LOCAL_SEARCH_METHOD)
    if strcmp(name, "compile") == 0:
        return of_kind(create[Compile](), COMPILE_METHOD)
    if strcmp(name, "covering") == 0:
        return of_kind(create[Covering](), COVERING_METHOD)
    if strcmp(name, "fu-malik") == 0:
        return of_kind(create[FuMalik](), OTHER_METHOD)
    if strcmp(name, "pmres") == 0:
        return of_kind(create[Pmres](), OTHER_METHOD)
    if strcmp(name, "primal-dual") == 0:
        return of_kind(create[PrimalDual](), OTHER_METHOD)
    if strcmp(name, "linear-us") == 0:
        return of_kind(create[LinearUnsatSat](), OTHER_METHOD)
    if strcmp(name, "msu3") == 0:
        return of_kind(create[Msu3](), OTHER_METHOD)
    if strcmp(name, "linear-su") == 0:
        return of_kind(create[LinearSatUnsat](), LINEAR_SU_METHOD)
    return NULL


cdef inline void create_pair(const char* first, const char* second, Search** made) noexcept nogil:
    cdef Portfolio* portfolio = create[Portfolio]()
    made[0] = portfolio
    portfolio.add_places(2)
    portfolio.methods[0].search = create_single(first)
    portfolio.methods[1].search = create_single(second)


cdef inline void create_method(const char* name, Search** made) noexcept nogil:
    """It is stored at once, so that its owner can free it on a failure."""
    cdef NeighbourhoodSearch* neighbourhoods
    cdef Portfolio* portfolio
    if strcmp(name, "branch-and-bound") == 0:
        create_pair("look-ahead", "branch-and-cut", made)
        portfolio = <Portfolio*>made[0]
        (<BranchAndCut*>portfolio.methods[1].search).join(
            <BranchAndBound*>portfolio.methods[0].search)
    elif strcmp(name, "ihs") == 0:
        made[0] = of_kind(create[Ihs](), OTHER_METHOD)
        create_pair("branch-and-cut", "oll", &(<Ihs*>made[0]).sets.exact)
    elif strcmp(name, "neighbourhoods") == 0:
        neighbourhoods = create[NeighbourhoodSearch]()
        made[0] = of_kind(neighbourhoods, NEIGHBOURHOOD_METHOD)
        neighbourhoods.create_subsolver = create_single
        neighbourhoods.subsolvers.push("oll")
        neighbourhoods.subsolvers.push("look-ahead")
        neighbourhoods.subsolvers.push("branch-and-cut")
    else:
        made[0] = create_single(name)

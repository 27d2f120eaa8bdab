from libc.stdint cimport int8_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Var
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Query


# What is left of a problem when some variables are fixed, as a problem of its own.
cdef cppclass Subproblem:
    Problem problem
    Query query
    Search* search  # which it owns
    Vec[Var] origins  # by variable: the one that it stands for
    Cost fixed_cost

    void __dealloc__() noexcept nogil
    # `values` is by literal. The free variables keep their `order`. False if it was stopped.
    bint extract(Query* whole, const int8_t* values, Vec[Var]& order) noexcept nogil

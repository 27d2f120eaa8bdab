from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var
from ipamir_py.engine.hitting.program cimport Program, Verdict
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.search.oll cimport Oll


# Cheapest hitting sets by our own engine, exact for any weights: the program is itself an
# incremental MaxSAT problem, with the fixings as its assumptions.
cdef cppclass Nested:
    Program* program
    Query* outer_query
    Problem problem
    Query query
    Oll search
    Vec[Var] variables  # by column
    Lit next_priced  # the first of the program's literals whose cost is not yet a weight
    uint32_t row_count  # so many are in the problem
    bint is_paused

    void start(Program* program, Query* outer_query) noexcept nogil
    # Under the first so many of the fixings. Goes on, if it was paused.
    Verdict solve(Cost cutoff, uint32_t fixings) noexcept nogil
    void abandon() noexcept nogil  # before the program changes

    bint pose_query(uint32_t fixings) noexcept nogil
    void add_row(uint32_t row) noexcept nogil
    Lit translate(Lit lit) noexcept nogil

from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.lp.tree cimport Tree
from ipamir_py.engine.methods.branch_and_bound.descending cimport DescendingSearch
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.structure.structure cimport Structure


# Branch and bound with the linear relaxation and cutting planes: `branch-and-cut`.
#
# If there are totalizers, it descends on an oracle of its own that goes without their clauses, as
# the relaxation has them as rows. The auxiliary oracle then completes each model to a solution, or
# else gives a clause that the first one lacks.
cdef cppclass BranchAndCut(DescendingSearch):
    Structure* structure
    uint64_t surveyed_words  # when it last judged that
    Tree tree
    bint is_completing
    uint32_t refusals  # models of this query that could not be completed
    bint needs_totalizers  # as clauses after all, since that happened too often
    bint has_rival  # another method has proved a bound in this query, to judge its own by
    double structural_prior
    double current_prior  # its prior: 1 until it has surveyed, then that, and then by its bounds

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    bint load() noexcept nogil
    void take_over() noexcept nogil
    void descend() noexcept nogil
    void end_turn() noexcept nogil
    double prior() noexcept nogil
    Cost own_bound() noexcept nogil

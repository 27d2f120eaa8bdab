from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.methods.ihs.greedy cimport Greedy
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.problem.weight_reader cimport WeightReader
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper

cdef enum Seeds:  # the choices of the option `seeding`
    SEED_AS_SUITS
    SEED_NOTHING
    SEED_SOFT  # the constraints over soft variables only
    SEED_ALL


cdef enum Verdict:
    PAUSED  # it had to yield
    FOUND  # `choice` is cheaper than the best solution
    NOT_FOUND


# The hitting-set side of IHS. It is an incremental MaxSAT problem of its own, with the same
# variables, weights and assumptions, and with the cores and seeds as its constraints. A conditional
# core is the clause "a member is true or a condition is false", so it binds just when its
# conditions hold. Whatever bound this problem proves goes to the external query.
cdef cppclass HittingSets:
    Query* outer_query
    Problem problem
    Query query
    Search* exact  # its solver, which it owns
    OracleWrapper propagator  # of the assumptions, for `greedy`
    Greedy greedy
    Vec[uint8_t] choice  # by variable: the latest hitting set, as an assignment

    uint32_t clause_cursor
    uint32_t row_cursor
    uint64_t core_cursor
    WeightReader weight_reader
    bint left_some_out  # of the hard constraints
    Vec[uint32_t] core_places
    bint is_posed  # `query` is under way, and knows every core
    bint is_exact_begun
    bint has_counted_reuse

    void start(Query* outer_query) noexcept nogil  # once `exact` is set
    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    bint load() noexcept nogil  # False if it had to yield

    void add_core(Vec[Lit]& clause) noexcept nogil
    Verdict choose_greedily() noexcept nogil
    Verdict choose_exactly() noexcept nogil  # needs a solution to beat; never NOT_FOUND

from libc.stdint cimport int64_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit, Var, Weight
from ipamir_py.engine.hitting.branching cimport Branching
from ipamir_py.engine.hitting.greedy cimport Greedy
from ipamir_py.engine.hitting.highs cimport HighsLibrary
from ipamir_py.engine.hitting.program cimport Program, Verdict
from ipamir_py.engine.hitting.relaxation cimport Relaxation
from ipamir_py.engine.hitting.seeding cimport Seeding
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.search.nested cimport Nested


# The hitting-set side of IHS: keeps the program in step with the problem, and chooses hitting
# sets at three prices. Whatever bound they prove goes to the query.
cdef cppclass HittingSets:
    Query* query
    Program program
    Seeding seeding
    Vec[uint32_t] core_rows
    Vec[Weight] least_weights  # by variable: the lesser of its two, which is in the offset
    uint32_t priced  # so many columns have their costs

    Greedy greedy
    HighsLibrary library
    bint looked_for_highs
    bint has_highs
    Relaxation relaxation
    Branching branching
    bint can_branch
    Nested nested
    int64_t branching_lead  # the ticks it has had in this query, less those of `nested`

    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void reweigh(Var variable) noexcept nogil
    # Seeds, and filters the cores by propagating the assumptions. False if it had to yield.
    bint load() noexcept nogil
    # The problem's literals, of which one is true in every solution. They become columns.
    void add_core(Vec[Lit]& lits) noexcept nogil

    # Each leaves a hitting set in the program's choice, or says why not. The last two need a
    # solution to beat.
    Verdict choose_greedily() noexcept nogil
    Verdict choose_by_relaxation() noexcept nogil
    Verdict choose_exactly() noexcept nogil  # never UNABLE

    void price(Var variable) noexcept nogil
    void price_next_column() noexcept nogil
    void price_new_columns() noexcept nogil
    bint find_highs() noexcept nogil

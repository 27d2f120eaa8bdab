from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var, Weight
from ipamir_py.engine.problem.pool cimport Pool
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.shared_words cimport SharedWords


cdef struct Group:
    Weight weight
    Lit penalty  # true when the group fails; NONE while it is empty
    uint32_t last_member  # or NONE
    # A lone unit clause needs no selector: its penalty is the negation of its literal. A selector
    # is added to each clause, so it is true when the group fails, but may be true when it holds.
    uint8_t has_selector
    uint8_t enforced
    uint8_t conditional  # some literal implies that its selector is false
    uint8_t listed  # in `Groups.enforced`


# A clause or a constraint of a group.
cdef struct Member:
    uint32_t previous  # of the same group, or NONE
    uint32_t place  # in `problem.clauses`, or in `sums`
    uint8_t is_sum


# The weights of the true literals in `terms[first:end]` add up to at most `bound`.
cdef struct Sum:
    uint32_t first
    uint32_t end
    Cost bound


cdef struct Term:
    Lit lit
    Weight weight


# The user's objective (soft literals, soft clauses, soft groups) and retractable hard groups, all
# reduced to weights on the problem's literals and assumptions. Groups count from 0 here.
cdef cppclass Groups:
    Problem* problem
    Vec[Group] table
    Vec[Member] members
    Vec[Sum] sums
    Vec[Term] terms
    Vec[uint32_t] enforced  # includes groups retracted since the last query

    Vec[Weight] unit_weights  # by literal: the part of its weight that comes from unit clauses
    bint units_need_selectors  # once the weights on some literal have added up past 64 bits

    # What a solution can be charged for, in a form that snapshots share.
    SharedWords soft_lits  # a bit by literal
    SharedWords charges  # by group: its penalty + 1 if it has a weight, else 0

    Vec[Lit] scratch

    void start(Problem* problem) noexcept nogil
    void copy_from(Groups* other) noexcept nogil

    Weight lit_weight(Lit lit) noexcept nogil
    void set_lit_weight(Lit lit, Weight weight) noexcept nogil

    uint32_t add_group(Weight weight) noexcept nogil
    void set_weight(uint32_t group, Weight weight) noexcept nogil
    void set_enforced(uint32_t group, bint enforced) noexcept nogil
    void enforce_if(uint32_t group, Lit condition) noexcept nogil
    void clear(uint32_t group) noexcept nogil  # unless it is conditional
    void add_clause(uint32_t group, const Lit* lits, uint32_t size) noexcept nogil
    # Only records the constraint, for `holds`. The caller encodes it, under the selector.
    void record_sum(uint32_t group, Vec[Term]& terms, Cost bound) noexcept nogil
    Lit selector(uint32_t group) noexcept nogil  # made on first use

    void list_enforced(Vec[uint32_t]& groups) noexcept nogil  # appends
    void list_clauses(uint32_t group, Vec[Lit]& lits) noexcept nogil  # each is followed by NONE
    # The selectors that the best solution pays for although their groups hold, and their weight.
    Cost find_needless(Pool* pool, Vec[Var]& selectors) noexcept nogil

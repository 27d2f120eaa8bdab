from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var, Weight
from ipamir_py.engine.problem.pb_constraint cimport PbConstraint
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.reconstruction cimport Reconstruction
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.problem.shared_words cimport SharedWords
from ipamir_py.engine.problem.shelf cimport Shelf
from ipamir_py.engine.problem.variables cimport Variables

cdef enum Use:
    USED
    RETIRED  # it has lost its weight or its enforcement, and has neither
    SHELVED  # then its contents left the problem, and it is empty until it is used again
    REVIVED  # it was wanted again after retiring, so it is not retired a second time


cdef struct Group:
    Weight weight
    Lit penalty  # true when the group fails; NONE while it is empty
    uint32_t last_member  # or NONE; the number of its shelf while it is SHELVED
    uint32_t charge  # its index among the charges, or NONE
    uint8_t use
    # A lone unit clause needs no selector: its penalty is the negation of its literal. A selector
    # is added to each clause, so it is true when the group fails, but may be true when it holds.
    uint8_t has_selector
    uint8_t enforced
    uint8_t flags


cdef enum GroupFlag:
    CONDITIONAL = 1  # some literal implies that its selector is false
    LISTED_AS_ENFORCED = 2
    LISTED_AS_FILLED = 4


cdef enum MemberKind:
    STATED_CLAUSE
    CLAUSE_OF_SUM
    ROW_OF_SUM
    STATED_XOR
    CLAUSE_OF_XOR


cdef struct Member:
    uint32_t previous  # of the same group, or NONE
    uint32_t place  # among the problem's clauses or rows, or among `xors`
    uint8_t kind


# The user's objective (soft literals, soft clauses, soft groups) and retractable hard groups, all
# reduced to weights on the problem's literals and assumptions. Groups count from 0 here.
#
# Nothing here passes over all groups, since a long run may have cleared millions.
cdef cppclass Groups:
    Problem* problem
    Variables* variables
    Vec[Group] table
    Vec[Member] members
    # Parity constraints as stated: an odd number of the literals are true. A group's ends with its
    # selector. A hard one is listed only if its encoding has hidden variables.
    ClauseList xors
    Vec[uint32_t] filled  # all that have a penalty, and perhaps others
    Vec[uint32_t] enforced  # all that are and have a penalty, and perhaps others
    Vec[Weight] unit_weights  # by literal: the part of its weight that comes from unit clauses
    bint units_need_selectors  # once the weights on some literal have added up past 64 bits

    Vec[Var] released  # the hidden variables of cleared groups
    uint64_t garbage  # words of the problem that belong to cleared and retired groups
    Vec[Shelf] shelves

    # What a solution can be charged for, in a form that snapshots share.
    SharedWords soft_lits  # a bit by literal
    SharedWords charges  # pairs of a group that has a weight, and its penalty
    uint32_t charge_count

    Vec[Lit] scratch

    void start(Problem* problem, Variables* variables) noexcept nogil
    void copy_from(Groups* other) noexcept nogil

    Weight lit_weight(Lit lit) noexcept nogil
    void set_lit_weight(Lit lit, Weight weight) noexcept nogil

    uint32_t add_group(Weight weight) noexcept nogil
    void set_weight(uint32_t group, Weight weight) noexcept nogil
    void set_enforced(uint32_t group, bint enforced) noexcept nogil
    void enforce_if(uint32_t group, Lit condition) noexcept nogil
    void clear(uint32_t group) noexcept nogil  # unless it is conditional
    void add_clause(uint32_t group, const Lit* lits, uint32_t size) noexcept nogil
    void add_sum(uint32_t group, PbConstraint* normalised) noexcept nogil
    void add_xor(uint32_t group, Vec[Lit]& odd) noexcept nogil
    void add_hard_xor(Vec[Lit]& odd) noexcept nogil
    Lit selector(uint32_t group) noexcept nogil  # made on first use
    void revive(uint32_t group) noexcept nogil  # before any use of it

    void list_enforced(Vec[uint32_t]& groups) noexcept nogil  # appends
    void copy_contents(uint32_t group, Shelf* shelf) noexcept nogil
    void list_clauses(uint32_t group, Vec[Lit]& lits) noexcept nogil  # each is followed by NONE
    # The selectors that the solution pays for although their groups hold, and their weight.
    Cost find_needless(Reconstruction* solution, Vec[Var]& selectors) noexcept nogil

    # Makes those false, and gives the variables that encode their XORs the values that that needs.
    void drop_needless(Vec[Var]& selectors, SharedWords* values) noexcept nogil
    # Moves the contents of retired groups to shelves, and their variables to `released`.
    void shelve_retired() noexcept nogil
    void renumber(Renumbering* renumbering) noexcept nogil  # before the problem

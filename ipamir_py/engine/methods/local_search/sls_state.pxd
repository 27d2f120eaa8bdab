from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var, is_negative, var_of
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.methods.local_search.sls_formula cimport SlsFormula


cdef struct ClauseState:  # of one clause
    uint32_t true_count
    Var witness  # the exclusive or of its true variables
    uint32_t place  # among the broken clauses
    uint32_t increment
    int64_t penalty


cdef struct RowState:
    Cost excess  # of its true weight over its bound; positive if it is broken
    double penalty  # for each unit of excess
    double increment
    uint32_t place  # among the broken rows


# An assignment, a penalty for each constraint, and what each flip would gain. A subclass walks.
# A broken row counts by how far it is broken, as in NuPBO (Chu, Cai, Luo, Lei and Peng, 2023).
cdef cppclass SlsState:
    SlsFormula formula
    Stop* stop
    uint64_t random_state

    Vec[uint8_t] values  # by variable
    Cost cost  # of the broken soft clauses, or as a subclass counts
    Cost limit  # what a better solution costs less than; the owner sets it
    uint32_t samples  # of the flips that it chooses from; likewise
    Vec[uint32_t] broken_hard
    Vec[uint32_t] broken_soft

    Vec[uint32_t] broken_rows
    Vec[ClauseState] clause_states
    Vec[RowState] row_states
    Vec[int64_t] gains  # by variable: the penalty that a flip would remove
    Vec[uint64_t] flipped_at
    uint64_t flips
    Vec[Var] promising  # all with a positive gain, and perhaps others
    Vec[uint8_t] is_promising
    Vec[Lit] repairs

    # Once `formula` and `values` are set. False, and of no use, if it was stopped.
    bint start(Stop* stop, uint64_t seed, Vec[uint32_t]& increases) noexcept nogil
    void save_increases(Vec[uint32_t]& increases) noexcept nogil  # of penalties, by a clause's name
    bint step() noexcept nogil  # False if it can find nothing better

    void raise_penalty(uint32_t clause) noexcept nogil  # of a broken one
    void raise_hard_penalties() noexcept nogil  # of all that are broken, rows too
    # The false literals that would help one of these clauses or a broken row, drawn at random.
    void list_repairs(Vec[uint32_t]& broken) noexcept nogil
    void flip(Var variable) noexcept nogil


cdef inline bint holds(SlsState* sls, Lit lit) noexcept nogil:
    return sls.values[var_of(lit)] != is_negative(lit)


cdef inline bint is_feasible(SlsState* sls) noexcept nogil:
    return sls.broken_hard.size + sls.broken_rows.size == 0

from libc.stdint cimport int8_t, uint32_t, uint64_t

from ipamir_py.engine.base.bits cimport insert
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit, Var, is_negative, var_of


cdef struct Phases:  # 1 true, -1 false, 0 no opinion
    int8_t target  # from the longest conflict-free trail since the last rephasing
    int8_t best  # the same, over several rounds of it
    int8_t solution
    int8_t preferred
    int8_t saved
    int8_t is_eliminated  # then it is not decided at all


# Which variable to decide next, and how. Variables that have been in a conflict are in a heap by
# activity (EVSIDS). The rest follow in index order from a bit set, which is far cheaper, and in
# an easy call they are nearly all.
cdef cppclass Order:
    Vec[double] activity
    double increment
    Vec[Var] heap
    Vec[uint32_t] place  # by variable: its index in `heap`, or NONE
    Vec[uint64_t] idle
    uint32_t first_idle_word
    Vec[uint64_t] returning  # a bit set: unassigned in bulk, and perhaps in neither of those yet
    uint32_t first_returning_word
    Vec[Phases] phases

    void add_variable() noexcept nogil
    # Some variables are unassigned. NONE if finding the next takes more steps: ask again.
    Var next_variable(const int8_t* values, uint32_t steps) noexcept nogil
    void bump(Var variable) noexcept nogil
    void decay(double factor) noexcept nogil

    void insert(Var variable) noexcept nogil
    void sift_up(Var variable, uint32_t index) noexcept nogil
    Var pop_most_active() noexcept nogil


cdef inline int8_t phase_of(Lit lit) noexcept nogil:
    return 1 - 2 * <int8_t>is_negative(lit)


cdef inline void make_available(Order* order, Lit was_true) noexcept nogil:
    order.phases[var_of(was_true)].saved = phase_of(was_true)
    enqueue(order, var_of(was_true))


cdef inline void make_available_later(Order* order, Lit was_true) noexcept nogil:
    """Far quicker, and all that is needed if it is assigned again before the next decision."""
    cdef Var variable = var_of(was_true)
    order.phases[variable].saved = phase_of(was_true)
    insert(order.returning.data, variable)
    order.first_returning_word = min(order.first_returning_word, variable >> 6)


cdef inline void enqueue(Order* order, Var variable) noexcept nogil:
    if order.place[variable] != NONE:
        return
    if order.activity[variable] > 0:
        order.insert(variable)
    else:
        insert(order.idle.data, variable)
        order.first_idle_word = min(order.first_idle_word, variable >> 6)

from libc.stdint cimport int8_t, uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, Var, Weight, is_negative, var_of
from ipamir_py.engine.base.stop cimport Stop


cdef struct Row:  # at least `needed` of its literals are true
    uint32_t first  # in `lits`
    uint32_t size
    uint32_t needed
    int slack  # how many more of its literals may be fixed false


# The hitting-set problem as a 0-1 program. Its columns are some of the problem's variables, and
# literals here are over columns. Every row follows from the hard clauses, so rows outlive all
# changes; a query only sets the costs and fixes columns. A conditional core is the row "a member
# is true or a condition is false", which binds just when propagation fixes its conditions.
cdef cppclass Program:
    Stop* stop
    Vec[Var] variables  # by column
    Vec[uint32_t] columns  # by the problem's variable, or NONE
    Vec[Row] rows
    Vec[Lit] lits
    Vec[Vec[uint32_t]] rows_with  # by literal

    Vec[Weight] costs  # by literal; of each column's two, one is 0
    uint64_t cost_version  # goes up when a cost changes
    Cost offset  # what every solution costs besides

    Vec[int8_t] fixed  # by literal: 1 true, -1 false, 0 free
    Vec[Lit] trail  # the true ones, in order
    uint32_t propagated  # so much of the trail is counted in the slacks
    Vec[uint32_t] late_rows  # they were added under fixings, and are checked when those are undone
    bint is_contradicted

    Vec[uint8_t] choice  # by column: the latest hitting set, as an assignment

    Lit column_lit(Lit problem_lit) noexcept nogil  # makes a column if there is none
    void set_cost(Lit lit, Weight cost) noexcept nogil  # and 0 for its negation
    # A column is in a row at most once.
    void add_row(const Lit* lits, uint32_t size, uint32_t needed) noexcept nogil
    void fix(Lit lit) noexcept nogil
    bint propagate() noexcept nogil  # False if the fixings contradict the rows
    bint catch_up() noexcept nogil  # propagates; False if stopped, not on a contradiction
    void unfix(uint32_t trail_size) noexcept nogil

    void choose_cheapest() noexcept nogil  # of the values that the fixings allow
    Cost choice_cost() noexcept nogil  # with the offset
    bint is_hit(uint32_t row) noexcept nogil  # by the choice
    bint choice_hits_all() noexcept nogil

    void propagate_next() noexcept nogil
    void enforce(uint32_t row) noexcept nogil


cdef inline Lit* lits_of(Program* program, uint32_t row) noexcept nogil:
    return program.lits.data + program.rows[row].first


cdef inline bint has_column(Program* program, Var variable) noexcept nogil:
    return variable < program.columns.size and program.columns[variable] != NONE


cdef inline Lit problem_lit(Program* program, Lit lit) noexcept nogil:
    return (program.variables[var_of(lit)] << 1) | (lit & 1u)


cdef inline bint is_chosen(Program* program, Lit lit) noexcept nogil:
    return program.choice[var_of(lit)] != is_negative(lit)


cdef inline void choose(Program* program, Lit lit) noexcept nogil:
    program.choice[var_of(lit)] = not is_negative(lit)


# How an attempt at a cheapest hitting set ended.
cdef enum Verdict:
    PAUSED  # it had to yield
    FOUND  # the program's choice is worth trying, though not proved cheapest
    CHEAPEST  # the program's choice is a cheapest hitting set
    NONE_CHEAPER  # no hitting set costs less than the cutoff
    UNABLE  # this solver cannot tell

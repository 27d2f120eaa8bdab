from libc.stdint cimport int8_t, int32_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit, Var, Weight, positive
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.problem.problem cimport Problem


cdef struct Term:
    uint32_t item  # in a row a literal, in a column a row
    int32_t weight  # positive


# The weights of its true literals must add up to `demand`.
cdef struct Row:
    uint32_t start  # into `terms`
    uint32_t end
    int32_t demand
    int32_t heaviest
    int32_t missing  # the demand, less the weight that is true
    int32_t slack  # the weight that is not false, less the demand


# A 0-1 program and a partial assignment to it. It numbers the variables that it meets by itself,
# and turns them so that the positive literal is the dearer one.
cdef cppclass Program:
    Problem* problem
    Stop* stop
    Vec[Lit] inner_lits  # by the problem's variable: what its positive literal is here, or NONE
    Vec[Lit] outer_lits  # by variable: what its positive literal is in the problem
    Vec[Weight] costs  # by variable
    Cost least_cost  # with all variables false
    Cost greatest_cost

    Vec[Row] rows
    Vec[Term] terms
    Vec[uint32_t] column_starts  # by literal, into `columns`
    Vec[Term] columns

    Vec[int8_t] values  # by literal: 1, -1, or 0 while it is free
    Vec[Lit] trail
    uint32_t propagated
    Cost paid  # with all free variables false

    void reset(Problem* problem, Stop* stop) noexcept nogil  # to the objective and no rows
    Lit translate(Lit outer) noexcept nogil
    void add_term(Lit lit, int32_t weight) noexcept nogil
    void end_row(int32_t demand) noexcept nogil
    # After new rows: starts the assignment anew with what they force. False on a conflict.
    bint connect() noexcept nogil

    void assign(Lit lit) noexcept nogil
    bint propagate() noexcept nogil  # False on a conflict
    void undo(uint32_t trail_size) noexcept nogil  # to a size at which all was propagated


cdef inline bint is_free(Program* program, Var variable) noexcept nogil:
    return program.values[positive(variable)] == 0

from libc.stdint cimport int8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.lp.factor cimport Factor
from ipamir_py.engine.lp.markowitz cimport Markowitz
from ipamir_py.engine.lp.matrix cimport Matrix
from ipamir_py.engine.lp.sparse_vector cimport SparseVector

cdef extern from *:
    const double PRIMAL_TOLERANCE "1e-7"


# The columns, or the slacks. A row's terms and its slack add up to 0.
cdef cppclass Variables:
    Vec[double] lower
    Vec[double] upper
    Vec[double] values  # of those that are not basic
    Vec[double] reduced_costs  # of a fixed column: out of date
    Vec[int8_t] sides  # 1 at its lower bound, -1 at its upper; 0 if it is fixed or basic
    Vec[uint32_t] positions  # NONE unless it is basic
    Vec[float] weights  # of the basic ones, while there are no factors


cdef struct Basic:
    double value
    double lower
    double upper
    double weight  # the squared length of its edge
    uint32_t name  # twice its index, plus 1 for a slack
    uint32_t is_listed


# A basis of the simplex method with its factors, and the primal and dual solutions that go with it.
# Every variable has two finite bounds, so any basis is made dual feasible by choosing sides.
cdef cppclass Basis:
    Stop* stop
    Matrix matrix
    Vec[double] costs
    Variables columns
    Variables slacks
    double objective

    Factor factor
    Markowitz markowitz
    bint is_factorised
    bint is_factorising
    uint64_t fresh_work  # of the last factorisation, with its refresh
    uint32_t updates  # since then
    Vec[Basic] basics  # by position, while it is factorised
    Vec[uint32_t] infeasible  # positions; some may be feasible again

    bint is_stale  # the solutions must be worked out afresh
    Vec[uint32_t] rebounded  # columns whose new bounds have yet to take effect
    SparseVector moves  # by row: what the basic variables have yet to make up for
    uint64_t work  # in steps of about a nanosecond, until it is charged

    void drop_factors() noexcept nogil  # before any change of the rows
    # Brings factors and solutions up to date. False if it had to yield; call it again.
    bint prepare() noexcept nogil
    void move(uint32_t name, double value) noexcept nogil  # one that is not basic; then `settle`
    void settle() noexcept nogil
    void move_basics(SparseVector* column, double step) noexcept nogil
    void charge() noexcept nogil  # the ticks for all work so far


cdef inline bint is_slack_name(uint32_t name) noexcept nogil:
    return name & 1


cdef inline Variables* kind_of(Basis* basis, uint32_t name) noexcept nogil:
    return &basis.slacks if is_slack_name(name) else &basis.columns


cdef inline double violation_of(Basic* basic) noexcept nogil:
    return max(basic.lower - basic.value, basic.value - basic.upper)


cdef inline void list_if_infeasible(Basis* basis, uint32_t position) noexcept nogil:
    cdef Basic* basic = &basis.basics[position]
    cdef uint32_t is_new = (violation_of(basic) > PRIMAL_TOLERANCE) & (basic.is_listed ^ 1u)
    basis.infeasible.data[basis.infeasible.size] = position
    basis.infeasible.size += is_new
    basic.is_listed |= is_new


cdef inline void add_variable(Variables* variables, double lower, double upper,
                              uint32_t position) noexcept nogil:
    variables.lower.push(lower)
    variables.upper.push(upper)
    variables.values.push(lower)
    variables.reduced_costs.push(0)
    variables.sides.push(0)
    variables.positions.push(position)
    variables.weights.push(1)

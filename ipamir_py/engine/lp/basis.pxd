from libc.stdint cimport int8_t, uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.lp.inverse cimport Inverse
from ipamir_py.engine.lp.solver cimport Entry


cdef struct LpVariable:  # a column, or the activity of a row
    double lower
    double upper
    double reduced_cost
    double weight  # while it is basic: the squared length of its edge
    uint32_t position  # the line of a basic column, or the slot of a tight row; else NONE
    int8_t side  # while it is not basic: 1 at its lower bound, -1 at its upper, 0 if it is fixed


# A sparse matrix with a basis. A row that is not tight costs nothing but its activity.
# An unknown is named by twice its index, plus 1 if it is a row.
cdef cppclass Basis:
    Stop* stop
    Vec[LpVariable] columns
    Vec[LpVariable] rows
    Vec[Vec[Entry]] by_column
    Vec[Vec[Entry]] by_row
    Vec[uint32_t] basic_columns  # by line
    Vec[uint32_t] tight_rows  # by slot
    Inverse inverse

    Vec[double] per_column  # how the leaving unknown moves with each tight row
    Vec[Entry] pivot_row  # and with each unknown that is not basic
    Vec[double] pivot_column  # by line: how the basic columns move with the entering unknown
    Vec[double] scattered  # by column; all zero between calls
    Vec[double] scratch

    void express(uint32_t leaving) noexcept nogil  # sets `per_column`
    void compute_pivot_row(uint32_t leaving) noexcept nogil  # sets that, and `pivot_row`
    void compute_pivot_column(uint32_t entering) noexcept nogil
    void exchange(uint32_t leaving, uint32_t entering, double pivot) noexcept nogil  # after both
    void refactorise() noexcept nogil  # sheds rounding errors, and any dependent columns
    void remove_rows(Vec[uint8_t]& is_doomed) noexcept nogil


cdef inline bint is_row(uint32_t variable) noexcept nogil:
    return variable & 1


cdef inline LpVariable* variable_at(Basis* basis, uint32_t variable) noexcept nogil:
    return &basis.rows[variable >> 1] if is_row(variable) else &basis.columns[variable >> 1]

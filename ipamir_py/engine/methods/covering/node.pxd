from libc.stdint cimport uint32_t

from ipamir_py.engine.base.bits cimport Word
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost


# One node of the search tree: the columns chosen so far, and the rows that they do not hit.
# Sets hold places of the matrix, and a row is named by the offset of its words there.
cdef cppclass Node:
    uint32_t choice  # the latest; NONE at the root
    Cost cost
    Vec[Word] chosen
    Vec[Word] allowed  # what may still be chosen below

    Vec[uint32_t] unmet  # rows that need another column
    Vec[uint32_t] dormant  # rows that hold for as long as an allowed column is left

    bint is_open  # `branches` is set
    Vec[Word] branches  # every solution below has one of these

    # Of the rows that have served to refute anything below: the columns that hit some, and the
    # columns that spare all those which `choice` spares.
    Vec[Word] involved
    Vec[Word] spare_alike

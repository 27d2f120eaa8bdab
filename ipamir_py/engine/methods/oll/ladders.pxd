from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.cores.totalizers cimport CoreTotalizers


# Finds integers in the objective that have one literal for each value, and gives them an order
# encoding: a ladder of literals that say "at least this value", each of which costs the step up to
# it. A core then needs one literal for each integer. Like a table's sum, a ladder is exact whatever
# is put in it.
#
# Uneven or very light steps would split the cores' weights too finely, so those get none.
cdef cppclass Ladders:
    CoreTotalizers* totalizers
    Vec[Ranked] values  # of one clause, the heaviest first

    void take_all(CoreTotalizers* totalizers) noexcept nogil

    bint has_even_steps(ClauseView clause) noexcept nogil  # fills `values`
    void take_ladder() noexcept nogil

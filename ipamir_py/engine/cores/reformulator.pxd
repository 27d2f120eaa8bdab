from ipamir_py.engine.cores.reformulation cimport Reformulation
from ipamir_py.engine.cores.totalizers cimport CoreTotalizers


# The objective as OLL rewrites it, on an oracle of its own: all that a fresh start forgets.
cdef cppclass Reformulator:
    Reformulation objective
    CoreTotalizers totalizers
    bint is_inherited  # it has steps from an earlier query

from ipamir_py.engine.cores.ledger cimport Ledger
from ipamir_py.engine.cores.sums cimport Sums


# The objective as OLL rewrites it, on an oracle of its own: all that a fresh start forgets.
cdef cppclass Reformulation:
    Ledger ledger
    Sums sums
    bint is_inherited  # it has steps from an earlier query

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.trail cimport Trail


# Recursive learning (Kunz and Pradhan, 1994), one level deep: with one literal of a clause false,
# whatever follows from each of the others follows.
cdef cppclass CaseSplit:
    Trail* trail
    Vec[Lit] common  # to the cases so far
    uint32_t cases_read  # by the latest split, counted from the clause's start

    # See `Oracle.split_cases`. The trail is at the assumption level, and is left there.
    void run(Trail* trail, Vec[Lit]& clause, Vec[Lit]& implications) noexcept nogil

    # False if the supposed literal turns out to be impossible.
    bint intersect_cases(Vec[Lit]& clause) noexcept nogil
    bint keep_independent() noexcept nogil  # drops those of `common` that earlier ones imply

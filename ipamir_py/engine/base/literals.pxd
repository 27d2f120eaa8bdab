# Variables count from 0. Literal 2v is variable v, and 2v + 1 its negation.
from libc.stdint cimport uint32_t, uint64_t

ctypedef uint32_t Var
ctypedef uint32_t Lit
ctypedef uint64_t Weight


cdef extern from *:
    # A sum of weights: signed, 128 bits. Always declare such variables; never let them be inferred.
    ctypedef long long Cost "__int128_t"
    const Cost INFINITE_COST "((__int128_t)1 << 120)"
    const uint32_t NONE "0xFFFFFFFFu"  # no variable, literal or index
    const uint32_t MAX_VARIABLES "(1u << 30)"


cdef enum:
    # Passing all literals in order is quicker than jumping to more than one in so many.
    SCAN_SHARE = 16


cdef inline Lit positive(Var variable) noexcept nogil:
    return variable << 1


cdef inline Lit literal(Var variable, bint value) noexcept nogil:
    """The literal that is true when `variable` has `value`."""
    return (variable << 1) | (0u if value else 1u)


cdef inline Lit negate(Lit lit) noexcept nogil:
    return lit ^ 1u


cdef inline Var var_of(Lit lit) noexcept nogil:
    return lit >> 1


cdef inline bint is_negative(Lit lit) noexcept nogil:
    return lit & 1u


cdef inline bint fits_64_bits(Cost number) noexcept nogil:
    return <Cost><uint64_t>number == number

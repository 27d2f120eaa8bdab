from libc.stdint cimport INT32_MIN, int32_t, uint32_t

from ipamir_py.engine.base.literals cimport NONE, Lit, Var, is_negative, literal, var_of
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.problem.shared_words cimport SharedWords


# Maps the user's variable numbers to the problem's dense variables, in order of first use.
# A dense variable that has no number is hidden. Copying the map takes constant time.
cdef cppclass Variables:
    uint32_t count
    uint32_t largest  # number seen or declared
    SharedWords numbers  # by variable; 0 if it is hidden

    # Numbers that are small for their count index an array, and the others a hash table,
    # so memory follows the count.
    SharedWords direct  # by number: its variable + 1
    SharedWords hashed  # pairs of a number and its variable, by linear probing
    uint32_t hashed_count
    uint32_t hashed_slots  # 0 or a power of two
    uint32_t largest_hashed

    void renumber(Renumbering* renumbering) noexcept nogil  # which forgets only hidden variables

    Var find_hashed(uint32_t number) noexcept nogil
    Var find_hashed_or_add(Problem* problem, uint32_t number) noexcept nogil


cdef inline bint is_literal(int32_t user_lit) noexcept nogil:
    return user_lit != 0 and user_lit != INT32_MIN


cdef inline uint32_t number_of(int32_t user_lit) noexcept nogil:
    return 0u - <uint32_t>user_lit if user_lit < 0 else <uint32_t>user_lit


cdef inline Lit find_lit(Variables* variables, int32_t user_lit) noexcept nogil:
    """NONE if the variable has not been seen."""
    cdef Var variable = variables.direct.get(number_of(user_lit)) - 1u
    if variable == NONE:
        variable = variables.find_hashed(number_of(user_lit))
    return NONE if variable == NONE else literal(variable, user_lit > 0)


cdef inline Lit import_lit(Variables* variables, Problem* problem, int32_t user_lit) noexcept nogil:
    """Gives the problem a new variable if need be."""
    cdef Var variable = variables.direct.get(number_of(user_lit)) - 1u
    if variable == NONE:
        variable = variables.find_hashed_or_add(problem, number_of(user_lit))
    return literal(variable, user_lit > 0)


cdef inline int32_t export_lit(Variables* variables, Lit lit) noexcept nogil:
    """0 if it is hidden."""
    cdef int32_t number = variables.numbers.get(var_of(lit))
    return -number if is_negative(lit) else number

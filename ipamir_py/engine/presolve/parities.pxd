from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.hash_index cimport HashIndex
from ipamir_py.engine.base.literals cimport Var
from ipamir_py.engine.base.stop cimport Stop

cdef enum:
    LONGEST_XOR = 6  # that is recognised; it takes 32 clauses


cdef struct Scope:  # clauses over the same variables, whose numbers of negations are alike modulo 2
    Var[LONGEST_XOR] variables
    uint32_t size
    bint has_odd_negations
    uint64_t patterns  # a bit for each way of negating them that has been seen


cdef struct Member:
    uint32_t place
    uint32_t scope


# Recognises XORs among clauses. An encoding cuts a long XOR into pieces, joined by variables that
# occur nowhere else; those pieces are added up again.
cdef cppclass ParityFinder:
    ClauseList xors  # in each, an odd number of the literals are true; no variable is there twice
    Vec[uint8_t] is_explained  # by place, if there are any XORs: the clause is part of one

    ClauseList* clauses
    uint32_t end
    uint32_t shortest
    Vec[uint32_t] uses  # by variable; the owner adds to those that must stay
    uint32_t counted  # these two are places
    uint32_t grouped
    Vec[uint8_t] counts  # of clauses, by a hash of their scope, so that most never need one
    Vec[Scope] scopes
    HashIndex index
    Vec[Member] members

    void start(ClauseList* clauses, uint32_t variables, uint32_t shortest) noexcept nogil
    # False if it had to stop, or to yield if it may; call it again.
    bint run(Stop* stop, bint may_yield) noexcept nogil

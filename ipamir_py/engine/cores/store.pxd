from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Lit


# Whenever all the conditions are true, so are at least `forced` of the members. No weight comes
# into that, and no new clause can make it false.
cdef cppclass Core:
    Vec[Lit] members  # soft literals, which cost when true
    Vec[Lit] conditions  # assumptions


cdef struct StoredCore:
    uint32_t first  # in `lits`: the members, then the conditions, each sorted
    uint32_t member_count
    uint32_t condition_count
    uint32_t forced
    uint64_t fingerprint


cdef struct Occurrence:
    uint32_t core
    uint32_t next  # an older one, or NONE


cdef cppclass CoreStore:
    Vec[StoredCore] cores
    Vec[Lit] lits
    Vec[Occurrence] occurrences
    Vec[uint32_t] latest_as_member  # by literal: an occurrence, or NONE
    Vec[uint32_t] latest_as_condition

    # Sorts the core, which has a member. Returns its number: an old one if it is known.
    uint32_t add(Core* core, uint32_t forced) noexcept nogil


cdef inline Lit* members_of(CoreStore* store, uint32_t core) noexcept nogil:
    return store.lits.data + store.cores[core].first


cdef inline Lit* conditions_of(CoreStore* store, uint32_t core) noexcept nogil:
    return members_of(store, core) + store.cores[core].member_count


cdef inline uint32_t latest_occurrence(Vec[uint32_t]& index, Lit lit) noexcept nogil:
    return index[lit] if lit < index.size else NONE

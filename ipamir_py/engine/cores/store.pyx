from libc.string cimport memcmp

from ipamir_py.engine.base.random cimport scramble


cdef inline uint64_t fingerprint_of(Core* core) noexcept nogil:
    cdef uint64_t fingerprint = 0
    for lit in core.members:
        fingerprint += scramble(lit)
    return fingerprint


cdef inline bint starts_with(const Lit* stored, Vec[Lit]& lits) noexcept nogil:
    return lits.size == 0 or memcmp(stored, lits.data, lits.size * sizeof(Lit)) == 0


cdef inline uint32_t find(CoreStore* store, Core* core, StoredCore* wanted) noexcept nogil:
    cdef uint32_t link = latest_occurrence(store.latest_as_member, core.members.last())
    while link != NONE:
        number = store.occurrences[link].core
        known = &store.cores[number]
        if (known.fingerprint == wanted.fingerprint and known.forced == wanted.forced
                and known.member_count == wanted.member_count
                and known.condition_count == wanted.condition_count
                and starts_with(members_of(store, number), core.members)
                and starts_with(conditions_of(store, number), core.conditions)):
            return number
        link = store.occurrences[link].next
    return NONE


cdef inline void append(CoreStore* store, Vec[Lit]& lits, Vec[uint32_t]& index) noexcept nogil:
    store.lits.extend(lits.data, lits.size)
    for lit in lits:
        index.grow_with(lit + 1, NONE)
        store.occurrences.push(Occurrence(store.cores.size, index[lit]))
        index[lit] = store.occurrences.size - 1


cdef cppclass CoreStore:
    uint32_t add(Core* core, uint32_t forced) noexcept nogil:
        cdef StoredCore stored = StoredCore(
            this.lits.size, core.members.size, core.conditions.size, forced, fingerprint_of(core))
        core.members.sort()
        core.conditions.sort()
        number = find(this, core, &stored)
        if number != NONE:
            return number
        append(this, core.members, this.latest_as_member)
        append(this, core.conditions, this.latest_as_condition)
        this.cores.push(stored)
        return this.cores.size - 1

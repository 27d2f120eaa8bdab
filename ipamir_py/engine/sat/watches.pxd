from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.arena cimport Reason


cdef struct Watch:
    Lit blocker  # some other literal of the clause: if it is true, the clause need not be read
    Reason clause


cdef struct WatchList:  # the clauses to visit when one literal becomes false
    Lit* partners  # the other literals of its binary clauses
    Watch* watches
    uint32_t partner_count
    uint32_t watch_count
    uint32_t partner_room
    uint32_t watch_room


# The lists are cut from large chunks, since a malloc for each would dominate loading.
cdef cppclass Watches:
    Vec[WatchList] lists  # by literal
    Vec[char*] chunks
    char* unused
    size_t unused_bytes
    void* recycled[40]  # by log2 of the size: a chain of free blocks

    void __dealloc__() noexcept nogil
    # A block of twice the room that holds the same elements.
    void* enlarge(void* block, uint32_t* room, size_t element_bytes) noexcept nogil
    void* take(size_t bytes) noexcept nogil


cdef inline void add_watch(Watches* table, Lit lit, Lit blocker, Reason clause) noexcept nogil:
    cdef WatchList* entry = &table.lists[lit]
    if entry.watch_count == entry.watch_room:
        entry.watches = <Watch*>table.enlarge(entry.watches, &entry.watch_room, sizeof(Watch))
    entry.watches[entry.watch_count] = Watch(blocker, clause)
    entry.watch_count += 1


cdef inline void add_partner(Watches* table, Lit lit, Lit partner) noexcept nogil:
    cdef WatchList* entry = &table.lists[lit]
    if entry.partner_count == entry.partner_room:
        entry.partners = <Lit*>table.enlarge(entry.partners, &entry.partner_room, sizeof(Lit))
    entry.partners[entry.partner_count] = partner
    entry.partner_count += 1


cdef inline void remove_watch(Watches* table, Lit lit, Reason clause) noexcept nogil:
    cdef WatchList* entry = &table.lists[lit]
    cdef Watch* watch = entry.watches + entry.watch_count - 1
    while watch.clause != clause:
        watch -= 1
    entry.watch_count -= 1
    watch[0] = entry.watches[entry.watch_count]

from libc.stdint cimport uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec, check
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.arena cimport Reason


cdef struct Watch:
    Lit blocker  # some other literal of the clause: if it is true, the clause need not be read
    Reason clause


cdef struct WatchList:  # the clauses to visit when one literal becomes false
    # Short clauses are listed whole, under each of their literals, and so never move: first the
    # other two literals of each ternary clause, then the partner in each binary one.
    Lit* others
    Watch* watches
    uint32_t ternary_count
    uint32_t binary_count
    uint32_t watch_count
    uint8_t others_scale  # of the two blocks: see `bytes_at`
    uint8_t watches_scale


# The lists are cut from large chunks, since a malloc for each would dominate loading.
cdef cppclass Watches:
    Vec[WatchList] lists  # by literal
    Vec[char*] chunks
    char* unused
    size_t unused_bytes
    void* recycled[80]  # by scale: a chain of free blocks

    void __dealloc__() noexcept nogil
    void* enlarge(void* block, uint8_t* scale) noexcept nogil  # to the next scale
    void* take(uint8_t scale) noexcept nogil


cdef inline size_t bytes_at(uint8_t scale) noexcept nogil:
    """0, 8, 16, 24, 32, 48, 64, 96 and so on. Doubling would leave a third of the room unused."""
    return 8 * scale if scale < 4 else <size_t>(2 + (scale & 1)) << (scale // 2 + 2)


cdef inline Lit* binaries_of(WatchList* entry) noexcept nogil:
    return entry.others + 2 * <size_t>entry.ternary_count


cdef inline Lit* make_room(Watches* table, WatchList* entry, uint32_t count) noexcept nogil:
    """For one or two more literals of short clauses. Returns the end of those there are."""
    cdef size_t used = 2 * <size_t>entry.ternary_count + entry.binary_count
    if (used + count) * sizeof(Lit) > bytes_at(entry.others_scale):
        entry.others = <Lit*>table.enlarge(entry.others, &entry.others_scale)
    return entry.others + used


cdef inline void add_watch(Watches* table, Lit lit, Lit blocker, Reason clause) noexcept nogil:
    cdef WatchList* entry = &table.lists[lit]
    if entry.watch_count == bytes_at(entry.watches_scale) // sizeof(Watch):
        entry.watches = <Watch*>table.enlarge(entry.watches, &entry.watches_scale)
    entry.watches[entry.watch_count] = Watch(blocker, clause)
    entry.watch_count += 1


cdef inline void add_binary_watch(Watches* table, Lit lit, Lit other) noexcept nogil:
    cdef WatchList* entry = &table.lists[lit]
    make_room(table, entry, 1)[0] = other
    entry.binary_count += 1


cdef inline void add_ternary_watch(Watches* table, Lit lit, Lit first, Lit second) noexcept nogil:
    cdef WatchList* entry = &table.lists[lit]
    cdef Lit* end = make_room(table, entry, 2)
    cdef Lit* place = binaries_of(entry)
    for index in range(min(entry.binary_count, 2u)):  # they make way
        end[1 - index] = place[index]
    place[0] = first
    place[1] = second
    entry.ternary_count += 1


cdef inline void remove_watch(Watches* table, Lit lit, Reason clause) noexcept nogil:
    cdef WatchList* entry = &table.lists[lit]
    cdef Watch* watch = entry.watches + entry.watch_count - 1
    check(entry.watch_count > 0, "a watch that is removed exists")
    while watch.clause != clause:
        watch -= 1
    entry.watch_count -= 1
    watch[0] = entry.watches[entry.watch_count]

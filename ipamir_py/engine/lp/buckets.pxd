from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE


cdef struct Member:
    uint32_t count  # NONE while it is in no bucket
    uint32_t previous
    uint32_t next


# Items in doubly linked lists by their counts.
cdef cppclass Buckets:
    Vec[uint32_t] first  # by count
    Vec[Member] members  # by item


cdef inline void reset_buckets(Buckets* buckets, uint32_t items, uint32_t most) noexcept nogil:
    buckets.first.clear()
    buckets.first.grow_with(most + 1, NONE)
    buckets.members.clear()
    buckets.members.grow_with(items, Member(NONE, NONE, NONE))


cdef inline void take_out(Buckets* buckets, uint32_t item) noexcept nogil:
    cdef Member member = buckets.members[item]
    if member.count == NONE:
        return
    buckets.members[item].count = NONE
    if member.previous == NONE:
        buckets.first[member.count] = member.next
    else:
        buckets.members[member.previous].next = member.next
    if member.next != NONE:
        buckets.members[member.next].previous = member.previous


cdef inline void put(Buckets* buckets, uint32_t item, uint32_t count) noexcept nogil:
    if buckets.members[item].count == count:
        return
    take_out(buckets, item)
    buckets.members[item] = Member(count, NONE, buckets.first[count])
    if buckets.first[count] != NONE:
        buckets.members[buckets.first[count]].previous = item
    buckets.first[count] = item

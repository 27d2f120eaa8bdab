from libc.string cimport memcpy

from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.buckets.factors cimport level_count
from ipamir_py.engine.buckets.tables cimport Entry, Table, add_axis, entry_count

cdef enum:
    CANDIDATES = 16  # the latest mini-buckets, which a table may join


# ---- Partitioning a bucket ----

cdef inline bint has_axis(Table* table, uint32_t level) noexcept nogil:
    for axis in table.axes:
        if axis.level == level:
            return True
    return False


cdef inline double growth(Table* sum, Table* table) noexcept nogil:
    cdef double factor = 1
    for axis in table.axes:
        if not has_axis(sum, axis.level):
            factor *= axis.size
    return factor


cdef inline void widen(Table* sum, Table* table) noexcept nogil:
    cdef Vec[Ranked] axes
    for axis in sum.axes:
        axes.push(ranked(~axis.level, axis.size))
    for axis in table.axes:
        if not has_axis(sum, axis.level):
            axes.push(ranked(~axis.level, axis.size))
    axes.sort()
    sum.axes.clear()
    for entry in axes:
        add_axis(sum, ~<uint32_t>entry.key, entry.item)


cdef inline uint32_t choose_sum(MiniBuckets* state, Vec[Table]& sums, Table* table) noexcept nogil:
    """The one that the table enlarges least; NONE if it fits in none."""
    cdef uint32_t chosen = NONE
    cdef double least = 0, factor
    for number in range(sums.size - min(sums.size, <uint32_t>CANDIDATES), sums.size):
        factor = growth(&sums[number], table)
        state.projection.stop.ticks += 1 + table.axes.size
        if ((factor == 1 or factor * entry_count(&sums[number]) <= state.largest)
                and (chosen == NONE or factor < least)):
            chosen, least = number, factor
    return chosen


cdef inline void partition(
    MiniBuckets* state, Bucket* bucket, Vec[Table]& sums, Vec[Vec[Ranked]]& members
) noexcept nogil:
    """Gives the sums their axes. Each member's key is low if its highest axis is deep."""
    cdef Vec[Ranked] by_size
    for number in bucket.inputs:
        by_size.push(ranked(~state.graph.tables[number].costs.size, number))
    by_size.sort()
    for entry in by_size:
        table = &state.graph.tables[entry.item]
        chosen = choose_sum(state, sums, table)
        if chosen == NONE:
            chosen = sums.size
            sums.push_blank()
            members.push_blank()
        widen(&sums[chosen], table)
        members[chosen].push(ranked(~table.axes.last().level, entry.item))
        state.projection.stop.ticks += 20


# ---- Eliminating its level ----

cdef inline void add_up(MiniBuckets* state, Table* sum, Vec[Ranked]& members) noexcept nogil:
    """Axis by axis, so that each member is added while the sum is as small as it can be."""
    cdef uint32_t added = 0
    members.sort()
    sum.costs.reserve(entry_count(sum))
    sum.costs.push(0)
    for axis in sum.axes:
        for _ in range(1, axis.size):
            memcpy(sum.costs.data + sum.costs.size, sum.costs.data, axis.stride * sizeof(Entry))
            sum.costs.size += axis.stride
        while added < members.size and ~<uint32_t>members[added].key == axis.level:
            state.projection.add(sum, &state.graph.tables[members[added].item], state.graph.top)
            added += 1


cdef inline void match_moments(MiniBuckets* state, Table* first, Table* second) noexcept nogil:
    """Moves cost between them until their least entries agree on the axes that they share."""
    cdef Table least, other
    cdef Entry moved
    for axis in first.axes:
        if has_axis(second, axis.level):
            add_axis(&least, axis.level, axis.size)
    other.axes.copy_from(least.axes)
    state.projection.minimise(first, &least)
    state.projection.minimise(second, &other)
    for index in range(least.costs.size):
        moved = (other.costs.data[index] - least.costs.data[index]) // 2
        least.costs.data[index], other.costs.data[index] = moved, -moved
    state.projection.add(first, &least, state.graph.top)
    state.projection.add(second, &other, state.graph.top)


cdef inline void place(MiniBuckets* state, uint32_t number) noexcept nogil:
    cdef Table* table = &state.graph.tables[number]
    if table.axes.size:
        state.buckets[table.axes[0].level].inputs.push(number)
    else:
        state.bound += table.costs[0]


cdef inline void send_message(MiniBuckets* state, Bucket* bucket, Table* sum) noexcept nogil:
    cdef Table* message = state.graph.tables.push_blank()
    for index in range(1, sum.axes.size):
        add_axis(message, sum.axes[index].level, sum.axes[index].size)
    state.projection.minimise(sum, message)
    state.entries += message.costs.size
    bucket.messages.push(state.graph.tables.size - 1)
    place(state, state.graph.tables.size - 1)


cdef inline bint fit_in_memory(MiniBuckets* state, Vec[Table]& sums) noexcept nogil:
    cdef uint64_t entries = 0
    for number in range(sums.size):
        entries += entry_count(&sums[number])
    return entries <= MOST_ENTRIES // 2 and state.entries <= MOST_ENTRIES


cdef inline void eliminate(MiniBuckets* state, Bucket* bucket) noexcept nogil:
    cdef Vec[Table] sums
    cdef Vec[Vec[Ranked]] members
    partition(state, bucket, sums, members)
    while state.largest > 1 and not fit_in_memory(state, sums):
        state.largest //= 2
        state.is_full = True
        sums.clear()
        members.clear()
        partition(state, bucket, sums, members)
    state.is_exact &= sums.size == 1
    for number in range(sums.size):
        add_up(state, &sums[number], members[number])
    for number in reversed(range(1, sums.size)):
        match_moments(state, &sums[number - 1], &sums[number])
    if sums.size > 2:
        match_moments(state, &sums[0], &sums.last())
    for number in range(sums.size):
        send_message(state, bucket, &sums[number])


cdef cppclass MiniBuckets:
    void start(FactorGraph* graph) noexcept nogil:
        this.graph, this.factor_count = graph, graph.tables.size
        this.projection.stop = &graph.query.context.stop

    void begin(uint32_t largest) noexcept nogil:
        this.graph.tables.truncate(this.factor_count)
        this.buckets.clear()
        this.buckets.grow(level_count(this.graph))
        this.largest, this.levels_left = largest, this.buckets.size
        this.bound, this.entries, this.is_exact, this.is_full = 0, 0, True, False
        for number in range(this.factor_count):
            place(this, number)
        this.projection.stop.ticks += 2 * this.factor_count

    bint run() noexcept nogil:
        while this.levels_left:
            this.levels_left -= 1
            eliminate(this, &this.buckets[this.levels_left])
            if should_yield(this.projection.stop):
                break
        return this.levels_left == 0

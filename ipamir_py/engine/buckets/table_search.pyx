from ipamir_py.engine.base.arithmetic cimport count_bits, lowest_bit
from ipamir_py.engine.base.literals cimport NONE, Cost, negate
from ipamir_py.engine.base.stop cimport should_yield
from ipamir_py.engine.buckets.factors cimport FactorGraph, level_count
from ipamir_py.engine.buckets.mini_buckets cimport Bucket
from ipamir_py.engine.buckets.tables cimport Axis, Table
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport level_of
from ipamir_py.engine.sat.propagators.propagator cimport report_conflict
from ipamir_py.engine.wrapper.wrapper cimport internal

cdef enum Finding:
    PATH
    NO_PATH
    YIELDED


cdef inline uint32_t first_value(TableSearch* search, uint32_t level) noexcept nogil:
    return search.buckets.graph.starts[level]


cdef inline uint32_t value_count(TableSearch* search, uint32_t level) noexcept nogil:
    return first_value(search, level + 1) - first_value(search, level)


cdef inline int64_t bound_above(TableSearch* search, uint32_t level) noexcept nogil:
    if level == 0:
        return search.buckets.bound
    return search.bounds[first_value(search, level - 1) + search.path[level - 1].value]


cdef inline int64_t limit_of(FactorGraph* graph) noexcept nogil:
    """The highest bound that a better solution can have."""
    return <int64_t>min((graph.query.upper_bound - 1) >> graph.scale, <Cost>1 << 62)


# ---- The search in the tables ----

cdef inline void price_values(TableSearch* search, uint32_t level) noexcept nogil:
    """The level's own tables take the place of the messages that stood for them."""
    cdef Table* tables = search.buckets.graph.tables.data
    cdef Bucket* bucket = &search.buckets.buckets[level]
    cdef Node* path = search.path.data
    cdef int64_t* bounds = search.bounds.data + first_value(search, level)
    cdef uint32_t count = value_count(search, level), place, steps = 0
    cdef int64_t bound = bound_above(search, level)
    cdef Axis* axes
    for number in bucket.messages:
        place = path[tables[number].axes[0].level].value if tables[number].axes.size else 0
        bound -= search.slices[number][place]
    for value in range(count):
        bounds[value] = bound
    for number in bucket.inputs:
        axes, place = tables[number].axes.data, 0
        for index in range(1, tables[number].axes.size):
            place += axes[index].stride * path[axes[index].level].value
        search.slices[number] = tables[number].costs.data + place
        for value in range(count):
            bounds[value] += search.slices[number][value]
        steps += 4 + tables[number].axes.size
    search.trail.context.stop.ticks += 3 + steps // 8


cdef inline void open_node(TableSearch* search, int64_t limit) noexcept nogil:
    """The next one on the path. The guard stands for the assumptions too."""
    cdef uint32_t level = search.known, first = first_value(search, search.known)
    cdef uint64_t open = 0
    price_values(search, level)
    for value in range(value_count(search, level)):
        lit = search.lits[first + value]
        if search.bounds[first + value] <= limit and not (
                search.trail.values[lit] < 0 and level_of(search.trail, lit) <= ASSUMPTION_LEVEL):
            open |= 1ULL << value
    search.path[level] = Node(NONE, open, count_bits(open))
    search.known += 1


cdef inline bint is_open(
    TableSearch* search, uint32_t level, uint32_t value, int64_t limit
) noexcept nogil:
    return (value != NONE and (search.path[level].open >> value) & 1
            and search.bounds[first_value(search, level) + value] <= limit)


cdef inline bint may_take(
    TableSearch* search, uint32_t level, uint32_t value, int64_t limit
) noexcept nogil:
    """Only the first level below the oracle's heeds its decisions. A refutation further down must
    hold without them."""
    return is_open(search, level, value, limit) and (
        level > search.decided
        or search.trail.values[search.lits[first_value(search, level) + value]] >= 0)


cdef inline void take(TableSearch* search, uint32_t level, uint32_t value) noexcept nogil:
    if search.path[level].value != value:
        search.path[level].value, search.known = value, level + 1


cdef inline bint choose_value(TableSearch* search, uint32_t level, int64_t limit) noexcept nogil:
    """The path's own while that is open, and then the cheapest. False if none is left."""
    cdef int64_t* bounds = search.bounds.data + first_value(search, level)
    cdef uint64_t left = search.path[level].open
    cdef uint32_t best = NONE
    if may_take(search, level, search.path[level].value, limit):
        return True
    while left:
        value = lowest_bit(left)
        left &= left - 1
        if may_take(search, level, value, limit) and (best == NONE or bounds[value] < bounds[best]):
            best = value
    take(search, level, best)
    return best != NONE


cdef inline Finding find_path(TableSearch* search, int64_t limit) noexcept nogil:
    cdef uint32_t level = search.decided
    while level < level_count(search.buckets.graph):
        if level == search.known:
            open_node(search, limit)
            if should_yield(&search.trail.context.stop):
                return YIELDED
        if choose_value(search, level, limit):
            level += 1
        elif level == search.decided:
            return NO_PATH
        else:
            level -= 1
            search.path[level].open &= ~(1ULL << search.path[level].value)
    search.trail.context.stop.ticks += level >> 1
    return PATH


# ---- Keeping step with the oracle ----

cdef inline uint32_t true_value(TableSearch* search, uint32_t level) noexcept nogil:
    """The path's own if it can be, or NONE."""
    cdef Lit* lits = search.lits.data + first_value(search, level)
    cdef uint32_t own = search.path[level].value
    if own != NONE and search.trail.values[lits[own]] > 0:
        return own
    for value in range(value_count(search, level)):
        if search.trail.values[lits[value]] > 0:
            return value
    return NONE


cdef inline bint follow_trail(TableSearch* search, int64_t limit) noexcept nogil:
    """False if a value that it has is refuted."""
    search.decided = 0
    while search.decided < level_count(search.buckets.graph):
        level = search.decided
        if level == search.known:
            open_node(search, limit)
        value = true_value(search, level)
        if value == NONE:
            break
        take(search, level, value)
        search.decided += 1
        if not is_open(search, level, value, limit):
            return False
    search.trail.context.stop.ticks += search.decided >> 1
    return True


cdef inline void blame_path(TableSearch* search) noexcept nogil:
    search.conflict.clear()
    search.conflict.push(negate(search.guard))
    for level in range(search.decided):
        search.conflict.push(
            negate(search.lits[first_value(search, level) + search.path[level].value]))


cdef inline void blame_false_values(TableSearch* search, int64_t limit) noexcept nogil:
    for value in range(value_count(search, search.decided)):
        if is_open(search, search.decided, value, limit):
            search.conflict.push(search.lits[first_value(search, search.decided) + value])


cdef cppclass TableSearch(Propagator):
    void begin(MiniBuckets* buckets, OracleWrapper* wrapper, Trail* trail) noexcept nogil:
        cdef FactorGraph* graph = buckets.graph
        this.buckets, this.trail = buckets, trail
        this.lits.clear()
        for lit in graph.values:
            this.lits.push(internal(wrapper, lit))
        this.bounds.grow(this.lits.size)
        this.path.grow(level_count(graph))
        this.slices.clear()
        for number in range(graph.tables.size):
            this.slices.push(graph.tables[number].costs.data)
        this.known = this.decided = 0
        this.is_busy = False
        trail.context.stop.ticks += this.lits.size + this.slices.size

    bint propagate() noexcept nogil:
        cdef int64_t limit = limit_of(this.buckets.graph)
        cdef Finding finding
        this.is_busy, this.decided = False, 0
        if this.buckets.bound > limit or not follow_trail(this, limit):
            blame_path(this)
        else:
            finding = find_path(this, limit)
            this.is_busy = finding == YIELDED
            if finding != NO_PATH:
                return True
            blame_path(this)
            blame_false_values(this, limit)
        report_conflict(this.trail, this.conflict)
        return False

    Lit branch() noexcept nogil:
        if this.decided == level_count(this.buckets.graph):
            return NONE
        return this.lits[first_value(this, this.decided) + this.path[this.decided].value]

    double explored() noexcept nogil:
        cdef double done = 0, part = 1
        for level in range(this.known):
            node = this.path[level]
            part /= max(node.branches, 1u)
            done += part * (node.branches - count_bits(node.open))
        return done

from libc.string cimport memcmp

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport NONE, Var, positive
from ipamir_py.engine.methods.compile.components cimport variables_of
from ipamir_py.engine.methods.compile.formula cimport CLOSED, Formula, clauses_of

cdef enum:
    FIRST_SLOTS = 16
    MOST_ENTRIES = 1 << 19  # rehashing more would delay a stop


cdef inline bint matches(Cache* cache, Slot* entry, Component* component) noexcept nogil:
    cdef Formula* formula = cache.splitter.formula
    cdef uint32_t* key = cache.keys.data + entry.key
    if entry.size != component.size or entry.clause_count != component.clause_count:
        return False
    if memcmp(key, variables_of(cache.splitter, component), entry.size * sizeof(Var)) != 0:
        return False
    # An open clause over these variables is in this component, so equal counts mean equal sets.
    formula.work += entry.clause_count
    for clause in key[entry.size:entry.size + entry.clause_count]:
        if formula.states[clause] & CLOSED:
            return False
    return True


cdef inline void write_key(Cache* cache, Component* component) noexcept nogil:
    cdef Formula* formula = cache.splitter.formula
    cdef Var* variables = variables_of(cache.splitter, component)
    cdef uint32_t first_clause = cache.keys.size + component.size
    cache.keys.extend(variables, component.size)
    for variable in variables[:component.size]:
        for lit in range(positive(variable), positive(variable + 1)):
            for clause in clauses_of(formula, lit)[:formula.lists[lit].live]:
                if not cache.listed[clause]:
                    cache.listed[clause] = True
                    cache.keys.push(clause)
            formula.work += formula.lists[lit].live + 2
    check(cache.keys.size == first_clause + component.clause_count, "the component is unchanged")
    for clause in cache.keys.data[first_clause:cache.keys.size]:
        cache.listed[clause] = False


cdef inline void place(Cache* cache, Slot entry) noexcept nogil:
    cdef uint32_t mask = cache.slots.size - 1
    cdef uint32_t slot = entry.hash & mask
    while cache.slots[slot].size:
        slot = (slot + 1) & mask
    cache.slots[slot] = entry


cdef inline void double_slots(Cache* cache) noexcept nogil:
    cdef Vec[Slot] former
    former.grow(2 * cache.slots.size)
    former.swap(cache.slots)
    for entry in former:
        if entry.size:
            place(cache, entry)
    cache.splitter.formula.work += 4 * former.size


cdef cppclass Cache:
    void start(Splitter* splitter) noexcept nogil:
        this.splitter = splitter
        this.listed.grow(splitter.formula.states.size)
        this.forget()

    Node find(Component* component) noexcept nogil:
        cdef uint32_t mask = this.slots.size - 1
        cdef uint32_t slot = component.hash & mask
        cdef Slot* entry = &this.slots[slot]
        while entry.size:
            if entry.hash == <uint32_t>component.hash and matches(this, entry, component):
                return entry.node
            slot = (slot + 1) & mask
            entry = &this.slots[slot]
        return NONE

    void insert(Component* component, Node node) noexcept nogil:
        cdef uint32_t key
        if this.count == MOST_ENTRIES:
            this.forget()
        elif 2 * this.count >= this.slots.size:
            double_slots(this)
        key = this.keys.size
        write_key(this, component)
        place(this, Slot(<uint32_t>component.hash, component.size, component.clause_count, key,
                         node))
        this.count += 1

    void forget() noexcept nogil:
        this.count = 0
        this.keys.clear()
        this.slots.clear()
        this.slots.grow(FIRST_SLOTS)

    uint64_t bytes_used() noexcept nogil:
        return this.keys.size * sizeof(uint32_t) + this.slots.size * sizeof(Slot)

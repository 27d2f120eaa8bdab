from libc.stdint cimport UINT64_MAX

from ipamir_py.engine.base.literals cimport NONE, negate, positive, var_of
from ipamir_py.engine.base.sink cimport add_binary, add_unit
from ipamir_py.engine.problem.pool cimport pool_holds


cdef inline Weight unit_weight(Groups* groups, Lit lit) noexcept nogil:
    return groups.unit_weights[lit] if lit < groups.unit_weights.size else 0


cdef inline bint has_room(Groups* groups, Lit lit, Weight weight) noexcept nogil:
    return weight <= UINT64_MAX - groups.problem.weights[lit]


cdef inline void lift_weight(Groups* groups, uint32_t index) noexcept nogil:
    """Takes the group's weight off its penalty."""
    cdef Group* group = &groups.table[index]
    if group.penalty == NONE or group.weight == 0:
        return
    groups.problem.set_weight(group.penalty, groups.problem.weights[group.penalty] - group.weight)
    if not group.has_selector:
        groups.unit_weights[group.penalty] -= group.weight


cdef inline void lay_weight(Groups* groups, uint32_t index) noexcept nogil:
    cdef Group* group = &groups.table[index]
    if group.penalty == NONE or group.weight == 0:
        groups.charges.set(index, 0)
        return
    groups.charges.set(index, group.penalty + 1)
    groups.problem.set_weight(group.penalty, groups.problem.weights[group.penalty] + group.weight)
    if not group.has_selector:
        groups.unit_weights.grow(<size_t>group.penalty + 1)
        groups.unit_weights[group.penalty] += group.weight


cdef inline void add_member(
    Groups* groups, uint32_t index, uint32_t place, bint is_sum
) noexcept nogil:
    groups.members.push(Member(groups.table[index].last_member, place, is_sum))
    groups.table[index].last_member = groups.members.size - 1


cdef inline void add_with_selector(
    Groups* groups, uint32_t index, const Lit* lits, uint32_t size
) noexcept nogil:
    groups.scratch.clear()
    groups.scratch.extend(lits, size)
    groups.scratch.push(groups.table[index].penalty)
    add_member(groups, index, groups.problem.clauses.size, False)
    groups.problem.add_clause(groups.scratch.data, groups.scratch.size)


cdef inline bint member_holds(Groups* groups, Member* member, Pool* pool) noexcept nogil:
    cdef Cost total = 0
    cdef Lit* clause
    cdef uint32_t index
    if member.is_sum:
        for index in range(groups.sums[member.place].first, groups.sums[member.place].end):
            if pool_holds(pool, pool.best, groups.terms[index].lit):
                total += groups.terms[index].weight
        return total <= groups.sums[member.place].bound
    clause = &groups.problem.clauses[member.place]
    for index in range(1, clause[0]):  # all but the selector
        if pool_holds(pool, pool.best, clause[index]):
            return True
    return False


cdef inline bint group_holds(Groups* groups, Group* group, Pool* pool) noexcept nogil:
    cdef uint32_t member = group.last_member
    while member != NONE and member_holds(groups, &groups.members[member], pool):
        member = groups.members[member].previous
    return member == NONE


cdef cppclass Groups:
    void start(Problem* problem) noexcept nogil:
        this.problem = problem

    void copy_from(Groups* other) noexcept nogil:
        this.table.copy_from(other.table)
        this.members.copy_from(other.members)
        this.sums.copy_from(other.sums)
        this.terms.copy_from(other.terms)
        this.enforced.copy_from(other.enforced)
        this.unit_weights.copy_from(other.unit_weights)
        this.units_need_selectors = other.units_need_selectors
        this.soft_lits = other.soft_lits
        this.charges = other.charges

    Weight lit_weight(Lit lit) noexcept nogil:
        return this.problem.weights[lit] - unit_weight(this, lit)

    void set_lit_weight(Lit lit, Weight weight) noexcept nogil:
        cdef uint32_t index
        if weight > UINT64_MAX - unit_weight(this, lit):
            # Rare, and nothing lists a literal's unit clauses: convert them all, once.
            this.units_need_selectors = True
            for index in range(this.table.size):
                if this.table[index].penalty != NONE:
                    this.selector(index)
        this.soft_lits.set_bit(lit, weight != 0)
        this.problem.set_weight(lit, weight + unit_weight(this, lit))

    uint32_t add_group(Weight weight) noexcept nogil:
        this.table.push(Group(weight, NONE, NONE, False, False, False, False))
        return this.table.size - 1

    void set_weight(uint32_t group, Weight weight) noexcept nogil:
        cdef Group* entry = &this.table[group]
        if weight == entry.weight:
            return
        if weight > entry.weight and entry.penalty != NONE:
            if not has_room(this, entry.penalty, weight - entry.weight):
                this.selector(group)
        lift_weight(this, group)
        entry.weight = weight
        lay_weight(this, group)

    void set_enforced(uint32_t group, bint enforced) noexcept nogil:
        if enforced and not this.table[group].listed:
            this.enforced.push(group)
            this.table[group].listed = True
        this.table[group].enforced = enforced

    void enforce_if(uint32_t group, Lit condition) noexcept nogil:
        add_binary(this.problem, negate(condition), negate(this.selector(group)))
        this.table[group].conditional = True

    void clear(uint32_t group) noexcept nogil:
        cdef Group* entry = &this.table[group]
        lift_weight(this, group)
        if entry.has_selector:
            add_unit(this.problem, entry.penalty)
        entry.penalty = NONE
        entry.last_member = NONE
        entry.has_selector = False
        lay_weight(this, group)

    void add_clause(uint32_t group, const Lit* lits, uint32_t size) noexcept nogil:
        cdef Group* entry = &this.table[group]
        if (size == 1 and entry.penalty == NONE and not this.units_need_selectors
                and has_room(this, negate(lits[0]), entry.weight)):
            entry.penalty = negate(lits[0])
            lay_weight(this, group)
        else:
            this.selector(group)
            add_with_selector(this, group, lits, size)

    void record_sum(uint32_t group, Vec[Term]& terms, Cost bound) noexcept nogil:
        this.sums.push(Sum(this.terms.size, this.terms.size + terms.size, bound))
        this.terms.extend(terms.data, terms.size)
        add_member(this, group, this.sums.size - 1, True)

    Lit selector(uint32_t group) noexcept nogil:
        cdef Group* entry = &this.table[group]
        cdef Lit unit_penalty = entry.penalty
        cdef Lit unit
        if not entry.has_selector:
            lift_weight(this, group)
            entry.penalty = positive(this.problem.new_variable())
            entry.has_selector = True
            lay_weight(this, group)
            if unit_penalty != NONE:
                unit = negate(unit_penalty)
                add_with_selector(this, group, &unit, 1)
        return entry.penalty

    void list_enforced(Vec[uint32_t]& groups) noexcept nogil:
        cdef uint32_t kept = 0
        cdef uint32_t index, group
        for index in range(this.enforced.size):
            group = this.enforced[index]
            this.table[group].listed = this.table[group].enforced
            if this.table[group].enforced:
                this.enforced[kept] = group
                kept += 1
        this.enforced.truncate(kept)
        groups.extend(this.enforced.data, kept)

    void list_clauses(uint32_t group, Vec[Lit]& lits) noexcept nogil:
        cdef Group* entry = &this.table[group]
        cdef uint32_t member = entry.last_member
        cdef Vec[uint32_t] places
        cdef Lit* clause
        if entry.penalty != NONE and not entry.has_selector:
            lits.push(negate(entry.penalty))
            lits.push(NONE)
        while member != NONE:
            if not this.members[member].is_sum:
                places.push(this.members[member].place)
            member = this.members[member].previous
        while places.size:
            clause = &this.problem.clauses[places.pop()]
            lits.extend(clause + 1, clause[0] - 1)
            lits.push(NONE)

    Cost find_needless(Pool* pool, Vec[Var]& selectors) noexcept nogil:
        cdef Cost weight = 0
        cdef Group* group
        cdef uint32_t index
        for index in range(this.table.size):
            group = &this.table[index]
            if group.has_selector and group.weight and pool_holds(pool, pool.best, group.penalty):
                if group_holds(this, group, pool):
                    selectors.push(var_of(group.penalty))
                    weight += group.weight
        return weight

from libc.stdint cimport UINT64_MAX

from ipamir_py.engine.base.constraints cimport Term
from ipamir_py.engine.base.literals cimport NONE, negate, positive, var_of
from ipamir_py.engine.encodings.sink cimport add_binary
from ipamir_py.engine.encodings.xor cimport LONGEST_DIRECT_XOR, encode_xor
from ipamir_py.engine.problem.members cimport (
    add_row, add_with_selector, add_xor_members, fill_shelf, group_holds, mend_xors,
    release_variables, renumber_members, words_of)
from ipamir_py.engine.problem.reconstruction cimport reconstructed
from ipamir_py.engine.problem.renumbering cimport renumbered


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


cdef inline void set_charge(Groups* groups, uint32_t charge, uint32_t index) noexcept nogil:
    groups.table[index].charge = charge
    groups.charges.set(2 * charge, index)
    groups.charges.set(2 * charge + 1, groups.table[index].penalty)


cdef inline void lay_weight(Groups* groups, uint32_t index) noexcept nogil:
    cdef Group* group = &groups.table[index]
    if group.penalty == NONE or group.weight == 0:
        if group.charge != NONE:
            groups.charge_count -= 1
            set_charge(groups, group.charge, groups.charges.get(2 * groups.charge_count))
            group.charge = NONE
        return
    if group.charge == NONE:
        group.charge = groups.charge_count
        groups.charge_count += 1
    set_charge(groups, group.charge, index)
    groups.problem.set_weight(group.penalty, groups.problem.weights[group.penalty] + group.weight)
    if not group.has_selector:
        groups.unit_weights.grow(<size_t>group.penalty + 1)
        groups.unit_weights[group.penalty] += group.weight


cdef inline void enlist(Groups* groups, uint32_t index) noexcept nogil:
    cdef Group* group = &groups.table[index]
    if group.penalty != NONE and not group.flags & LISTED_AS_FILLED:
        groups.filled.push(index)
        group.flags |= LISTED_AS_FILLED
    if group.enforced and not group.flags & LISTED_AS_ENFORCED:
        groups.enforced.push(index)
        group.flags |= LISTED_AS_ENFORCED


cdef inline void set_penalty(
    Groups* groups, uint32_t index, Lit penalty, bint is_selector
) noexcept nogil:
    lift_weight(groups, index)
    groups.table[index].penalty = penalty
    groups.table[index].has_selector = is_selector
    lay_weight(groups, index)
    enlist(groups, index)


cdef inline void retire_if_idle(Groups* groups, Group* group) noexcept nogil:
    if (group.use == USED and group.has_selector
            and not (group.weight or group.enforced or group.flags & CONDITIONAL)):
        group.use = RETIRED
        groups.garbage += words_of(groups, group)


cdef inline void unshelve(Groups* groups, uint32_t index) noexcept nogil:
    cdef Shelf shelf
    cdef Vec[Lit] lits
    cdef Vec[Term] terms
    cdef Cost bound = 0
    cdef uint32_t cursor = 0
    shelf.words.swap(groups.shelves[groups.table[index].last_member].words)
    groups.table[index].last_member = NONE
    groups.selector(index)
    while cursor < shelf.words.size:
        kind = shelf.read(groups.variables, &cursor, lits, terms, &bound)
        if kind == ROW_OF_SUM:
            add_row(groups, index, terms, bound)
        elif kind == STATED_XOR:
            add_xor_members(groups, index, lits)
        else:
            add_with_selector(groups, index, lits.data, lits.size, kind)


cdef inline void renumber_soft_lits(Groups* groups, Renumbering* renumbering) noexcept nogil:
    cdef SharedWords soft_lits = groups.soft_lits
    cdef Vec[Weight] unit_weights
    unit_weights.swap(groups.unit_weights)
    groups.soft_lits.clear()
    for old in groups.problem.softs:
        lit = renumbered(renumbering, old)
        if soft_lits.bit(old):
            groups.soft_lits.set_bit(lit, True)
        if old < unit_weights.size and unit_weights[old]:
            groups.unit_weights.grow(<size_t>lit + 1)
            groups.unit_weights[lit] = unit_weights[old]


cdef cppclass Groups:
    void start(Problem* problem, Variables* variables) noexcept nogil:
        this.problem = problem
        this.variables = variables

    void copy_from(Groups* other) noexcept nogil:
        this.table.copy_from(other.table)
        this.members.copy_from(other.members)
        this.xors.copy_from(other.xors)
        this.filled.copy_from(other.filled)
        this.enforced.copy_from(other.enforced)
        this.unit_weights.copy_from(other.unit_weights)
        this.units_need_selectors = other.units_need_selectors
        this.released.copy_from(other.released)
        this.garbage = other.garbage
        for index in range(other.shelves.size):
            this.shelves.push_blank().words.copy_from(other.shelves[index].words)
        this.soft_lits = other.soft_lits
        this.charges = other.charges
        this.charge_count = other.charge_count

    Weight lit_weight(Lit lit) noexcept nogil:
        return this.problem.weights[lit] - unit_weight(this, lit)

    void set_lit_weight(Lit lit, Weight weight) noexcept nogil:
        if weight > UINT64_MAX - unit_weight(this, lit):
            # Rare, and nothing lists a literal's unit clauses: convert them all, once.
            this.units_need_selectors = True
            for index in this.filled:
                if this.table[index].penalty != NONE:
                    this.selector(index)
        this.soft_lits.set_bit(lit, weight != 0)
        this.problem.set_weight(lit, weight + unit_weight(this, lit))

    uint32_t add_group(Weight weight) noexcept nogil:
        this.table.push(Group(weight, NONE, NONE, NONE, USED, False, False, 0))
        return this.table.size - 1

    void set_weight(uint32_t group, Weight weight) noexcept nogil:
        cdef Group* entry = &this.table[group]
        if weight == entry.weight:
            return
        this.revive(group)
        if weight > entry.weight and entry.penalty != NONE:
            if not has_room(this, entry.penalty, weight - entry.weight):
                this.selector(group)
        lift_weight(this, group)
        entry.weight = weight
        lay_weight(this, group)
        retire_if_idle(this, entry)

    void set_enforced(uint32_t group, bint enforced) noexcept nogil:
        if enforced == this.table[group].enforced:
            return
        this.revive(group)
        this.table[group].enforced = enforced
        enlist(this, group)
        retire_if_idle(this, &this.table[group])

    void enforce_if(uint32_t group, Lit condition) noexcept nogil:
        this.revive(group)
        add_binary(this.problem, negate(condition), negate(this.selector(group)))
        this.table[group].flags |= CONDITIONAL

    void clear(uint32_t group) noexcept nogil:
        cdef Group* entry = &this.table[group]
        if entry.use == SHELVED:
            this.shelves[entry.last_member].words.release()
        elif entry.has_selector:
            this.garbage += 0 if entry.use == RETIRED else words_of(this, entry)
            release_variables(this, entry)
            this.problem.release(entry.penalty)
        entry.last_member = NONE
        entry.use = USED
        set_penalty(this, group, NONE, False)

    void add_clause(uint32_t group, const Lit* lits, uint32_t size) noexcept nogil:
        cdef Group* entry = &this.table[group]
        this.revive(group)
        if (size == 1 and entry.penalty == NONE and not this.units_need_selectors
                and has_room(this, negate(lits[0]), entry.weight)):
            set_penalty(this, group, negate(lits[0]), False)
        else:
            this.selector(group)
            add_with_selector(this, group, lits, size, STATED_CLAUSE)

    void add_sum(uint32_t group, PbConstraint* normalised) noexcept nogil:
        this.revive(group)
        this.selector(group)
        for clause in normalised.clauses:
            add_with_selector(this, group, clause.lits, clause.size, CLAUSE_OF_SUM)
        if normalised.terms.size:
            add_row(this, group, normalised.terms, normalised.bound)

    void add_xor(uint32_t group, Vec[Lit]& odd) noexcept nogil:
        this.revive(group)
        this.selector(group)
        add_xor_members(this, group, odd)

    void add_hard_xor(Vec[Lit]& odd) noexcept nogil:
        cdef ClauseList clauses
        encode_xor(odd.data, odd.size, this.problem, &clauses)
        for clause in clauses:
            this.problem.add_clause(clause.lits, clause.size)
        if odd.size > LONGEST_DIRECT_XOR:
            this.xors.add(odd.data, odd.size)

    Lit selector(uint32_t group) noexcept nogil:
        cdef Group* entry = &this.table[group]
        cdef Lit unit_penalty = entry.penalty
        cdef Lit unit
        if not entry.has_selector:
            set_penalty(this, group, positive(this.problem.new_variable()), True)
            if unit_penalty != NONE:
                unit = negate(unit_penalty)
                add_with_selector(this, group, &unit, 1, STATED_CLAUSE)
        return entry.penalty

    void revive(uint32_t group) noexcept nogil:
        cdef Group* entry = &this.table[group]
        if entry.use == RETIRED:
            this.garbage -= words_of(this, entry)
        elif entry.use == SHELVED:
            unshelve(this, group)
        if entry.use != USED:
            entry.use = REVIVED

    void list_enforced(Vec[uint32_t]& groups) noexcept nogil:
        cdef uint32_t kept = 0
        for index in this.enforced:
            if this.table[index].enforced and this.table[index].penalty != NONE:
                this.enforced[kept] = index
                kept += 1
            else:
                this.table[index].flags &= ~LISTED_AS_ENFORCED
        this.enforced.truncate(kept)
        groups.extend(this.enforced.data, kept)

    void copy_contents(uint32_t group, Shelf* shelf) noexcept nogil:
        cdef Group* entry = &this.table[group]
        cdef Lit unit = negate(entry.penalty)
        shelf.words.clear()
        if entry.use == SHELVED:
            shelf.words.copy_from(this.shelves[entry.last_member].words)
        elif entry.has_selector:
            fill_shelf(this, entry, shelf)
        elif entry.penalty != NONE:
            shelf.put_clause(this.variables, STATED_CLAUSE, &unit, 1)

    void list_clauses(uint32_t group, Vec[Lit]& lits) noexcept nogil:
        cdef Shelf shelf
        cdef Vec[Lit] clause
        cdef Vec[Term] terms
        cdef Cost bound = 0
        cdef uint32_t cursor = 0
        this.copy_contents(group, &shelf)
        while cursor < shelf.words.size:
            if shelf.read(this.variables, &cursor, clause, terms, &bound) == STATED_CLAUSE:
                lits.extend(clause.data, clause.size)
                lits.push(NONE)

    Cost find_needless(Reconstruction* solution, Vec[Var]& selectors) noexcept nogil:
        cdef Cost weight = 0
        cdef Group* group
        for charge in range(this.charge_count):
            group = &this.table[this.charges.get(2 * charge)]
            if (group.has_selector and reconstructed(solution, group.penalty)
                    and group_holds(this, group, solution)):
                selectors.push(var_of(group.penalty))
                weight += group.weight
        return weight

    void drop_needless(Vec[Var]& selectors, SharedWords* values) noexcept nogil:
        cdef Group* group
        selectors.sort()
        for charge in range(this.charge_count if selectors.size else 0):
            group = &this.table[this.charges.get(2 * charge)]
            if group.has_selector and selectors.has_sorted(var_of(group.penalty)):
                values.set_bit(var_of(group.penalty), False)
                mend_xors(this, group, values)

    void shelve_retired() noexcept nogil:
        cdef uint32_t kept = 0
        for index in this.filled:
            group = &this.table[index]
            if group.use == RETIRED:
                fill_shelf(this, group, this.shelves.push_blank())
                release_variables(this, group)
                set_penalty(this, index, NONE, False)
                group.use, group.last_member = SHELVED, this.shelves.size - 1
            if group.penalty == NONE:
                group.flags &= ~LISTED_AS_FILLED
            else:
                this.filled[kept] = index
                kept += 1
        this.filled.truncate(kept)

    void renumber(Renumbering* renumbering) noexcept nogil:
        renumber_members(this, renumbering)
        renumbering.apply_to_clauses(this.xors)
        renumber_soft_lits(this, renumbering)
        for index in this.filled:
            group = &this.table[index]
            group.penalty = renumbered(renumbering, group.penalty)
            if group.charge != NONE:
                set_charge(this, group.charge, index)
        this.released.release()
        this.garbage = 0

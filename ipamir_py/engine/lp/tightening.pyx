from ipamir_py.engine.base.constraints cimport row_of, term_of
from ipamir_py.engine.base.literals cimport NONE, Cost

cdef enum:
    MOST_GROUPS = 8  # that are tried for one literal
    LONGEST_COVER = 4


cdef inline void choose_groups(Tightening* tightening, Row row) noexcept nogil:
    """For each literal, the at-most-one that has most of the row."""
    cdef Group* groups = tightening.groups.data
    cdef uint32_t best
    tightening.chosen.clear()
    for term in row:
        tightening.groups_with.grow(term.lit + 1)
        for number in tightening.groups_with[term.lit]:
            groups[number].size += 1
    for term in row:
        best = NONE
        for number in tightening.groups_with[term.lit]:
            if groups[number].size > (1 if best == NONE else groups[best].size):
                best = number
        tightening.chosen.push(best)
        tightening.stop.ticks += 2 + 2 * tightening.groups_with[term.lit].size


cdef inline Cost greatest_sum(Tightening* tightening, Row row) noexcept nogil:
    cdef Cost total = 0
    for index in range(row.size):
        weight = row.terms[index].weight
        if tightening.chosen[index] == NONE:
            total += weight
            continue
        group = &tightening.groups[tightening.chosen[index]]
        if group.heaviest == 0:
            group.heaviest = weight
            total += weight
        else:
            group.second = max(group.second, weight)
    return total


cdef inline Cost lower_weights(Tightening* tightening, Row row) noexcept nogil:
    """Into `terms`; returns the bound. If the row has room to spare whenever some literal is false,
    that much comes off both its weight and the bound."""
    cdef Cost bound = row.bound, excess = greatest_sum(tightening, row) - row.bound, spare
    tightening.terms.clear()
    for index in range(row.size if excess > 0 else 0):
        term = row.terms[index]
        spare = term.weight - excess
        if tightening.chosen[index] != NONE:
            spare -= tightening.groups[tightening.chosen[index]].second
        spare = max(spare, 0)
        tightening.terms.push(term_of(term.lit, term.weight - <Weight>spare))
        bound -= spare
    for term in row:
        for number in tightening.groups_with[term.lit]:
            tightening.groups[number] = Group(0, 0, 0)
    return bound


cdef inline void add_first_covers(Row row, RowList* rows) noexcept nogil:
    """The heaviest literals that fit, with each other one that then does not."""
    cdef Vec[Term] cover
    cdef Cost room = row.bound
    while cover.size < row.size and row.terms[cover.size].weight <= room:
        if cover.size + 1 == LONGEST_COVER:
            return
        room -= row.terms[cover.size].weight
        cover.push(term_of(row.terms[cover.size].lit, 1))
    for index in range(cover.size, row.size):
        if row.terms[index].weight > room:
            cover.push(term_of(row.terms[index].lit, 1))
            rows.add(row_of(cover, cover.size - 1, NONE))
            cover.pop()


cdef cppclass Tightening:
    void add_at_most_one(Row row) noexcept nogil:
        for term in row:
            this.groups_with.grow(term.lit + 1)
            if this.groups_with[term.lit].size < MOST_GROUPS:
                this.groups_with[term.lit].push(this.groups.size)
        this.groups.push(Group(0, 0, 0))
        this.stop.ticks += 3 * row.size

    void restate(Row row, RowList* rows) noexcept nogil:
        cdef Cost bound
        choose_groups(this, row)
        bound = lower_weights(this, row)
        if this.terms.size:
            rows.add(row_of(this.terms, bound, NONE))
            add_first_covers(row, rows)

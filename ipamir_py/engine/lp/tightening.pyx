from ipamir_py.engine.base.constraints cimport labelled, row_of, term_of
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, Cost
from ipamir_py.engine.proof.buffer cimport Label
from ipamir_py.engine.proof.consequences cimport log_normalised, log_plain_row
from ipamir_py.engine.proof.logger cimport (
    KEPT, add_constraint, add_negation, begin_claim, end_sum, end_with_sum, is_on, put_row)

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


cdef inline void add_at_most_ones(Tightening* tightening, Row row, uint32_t skipped) noexcept nogil:
    """Each by its heaviest term in the row, but for that one."""
    cdef Vec[Ranked] order
    for index in range(row.size):
        if tightening.chosen[index] != NONE and index != skipped:
            order.push(ranked(~row.terms[index].weight, tightening.chosen[index]))
    order.sort()
    for entry in order:
        if tightening.groups[entry.item].size == 0:
            tightening.groups[entry.item].size = 1
            add_constraint(tightening.logger, tightening.at_most_ones.at(entry.item).label,
                           ~entry.key)
    for entry in order:
        tightening.groups[entry.item].size = 0


cdef inline Label log_lowering(Tightening* tightening, Row row) noexcept nogil:
    """One weight at a time. If the new row fails, the old one shows that the literal is false, and
    then the at-most-ones leave too little."""
    cdef Logger* logger = tightening.logger
    cdef Vec[Term] terms
    cdef Label label = row.label, former
    cdef Cost bound = row.bound
    terms.extend(row.terms, row.size)
    for group in tightening.chosen:
        if group != NONE and tightening.at_most_ones.at(group).label == 0:
            tightening.at_most_ones.set_label(
                group, log_plain_row(logger, tightening.at_most_ones.at(group)))
    for index in range(row.size):
        if terms[index].weight == tightening.terms[index].weight:
            continue
        bound -= terms[index].weight - tightening.terms[index].weight
        terms[index] = tightening.terms[index]
        former, label = label, begin_claim(logger, KEPT)
        put_row(logger, row_of(terms, bound, NONE))
        add_constraint(logger, former, 1)
        add_negation(logger, 1)
        end_sum(logger)
        add_at_most_ones(tightening, row_of(terms, bound, NONE), index)
        add_negation(logger, 1)
        end_with_sum(logger)
    return label


cdef inline void add_first_covers(Logger* logger, Row row, RowList* rows) noexcept nogil:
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
            clause = row_of(cover, cover.size - 1, NONE)
            rows.add(labelled(clause, log_normalised(logger, clause, row.label, 1)))
            cover.pop()


cdef cppclass Tightening:
    void add_at_most_one(Row row) noexcept nogil:
        for term in row:
            this.groups_with.grow(term.lit + 1)
            if this.groups_with[term.lit].size < MOST_GROUPS:
                this.groups_with[term.lit].push(this.groups.size)
        this.groups.push(Group(0, 0, 0))
        if is_on(this.logger):
            this.at_most_ones.add(row)
        this.stop.ticks += 3 * row.size

    void restate(Row row, RowList* rows) noexcept nogil:
        cdef Cost bound
        choose_groups(this, row)
        bound = lower_weights(this, row)
        if this.terms.size:
            rows.add(labelled(row_of(this.terms, bound, NONE),
                              log_lowering(this, row) if is_on(this.logger) else 0))
            add_first_covers(this.logger, row, rows)

from ipamir_py.engine.structure.occurrences cimport clause_count, clauses_with


cdef cppclass ShortClauses:
    Lit consequence(Lit first, Lit second, Lit wanted) noexcept nogil:
        cdef Rule rule
        cdef Lit head
        cdef OccurrenceIndex* index = this.index
        if clause_count(index, negate(second)) < clause_count(index, negate(first)):
            first, second = second, first
        this.stop.ticks += 1 + clause_count(index, negate(first)) // 2
        for number in clauses_with(index, negate(first))[:clause_count(index, negate(first))]:
            rule = rule_for(index, number, negate(first))
            if rule.first == NONE:
                continue
            if rule.first == rule.second:
                head = negate(rule.first) if first == second else NONE
            elif rule.first == second:
                head = negate(rule.second)
            else:
                head = negate(rule.first) if rule.second == second else NONE
            if head != NONE and (wanted == NONE or head == wanted):
                return head
        return NONE

    void list_causes(Lit head, Vec[Lit]& causes, uint32_t limit) noexcept nogil:
        cdef Rule rule
        causes.clear()
        this.stop.ticks += 1 + clause_count(this.index, head) // 2
        for number in clauses_with(this.index, head)[:clause_count(this.index, head)]:
            rule = rule_for(this.index, number, head)
            if rule.first == NONE or rule.first != rule.second:
                continue
            if causes.size == limit:
                causes.clear()
                return
            causes.push(rule.first)

# The contents of a group: a linked list of places among the problem's clauses and rows.
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.constraints cimport ClauseList, ClauseView, Term, row_of
from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport NONE, Cost, Lit, is_negative, var_of
from ipamir_py.engine.encodings.xor cimport encode_xor
from ipamir_py.engine.problem.groups cimport (
    CLAUSE_OF_XOR, ROW_OF_SUM, STATED_XOR, Group, Groups, Member)
from ipamir_py.engine.problem.problem cimport VARIABLE_WORDS, Problem
from ipamir_py.engine.problem.reconstruction cimport Reconstruction, reconstructed
from ipamir_py.engine.problem.renumbering cimport Renumbering
from ipamir_py.engine.problem.shared_words cimport SharedWords
from ipamir_py.engine.problem.shelf cimport Shelf
from ipamir_py.engine.problem.variables cimport export_lit


cdef inline void add_member(
    Groups* groups, uint32_t index, uint32_t place, uint8_t kind
) noexcept nogil:
    groups.members.push(Member(groups.table[index].last_member, place, kind))
    groups.table[index].last_member = groups.members.size - 1


cdef inline void add_with_selector(
    Groups* groups, uint32_t index, const Lit* lits, uint32_t size, uint8_t kind
) noexcept nogil:
    groups.scratch.clear()
    groups.scratch.extend(lits, size)
    groups.scratch.push(groups.table[index].penalty)
    add_member(groups, index, groups.problem.clauses.words, kind)
    groups.problem.add_clause(groups.scratch.data, groups.scratch.size)


cdef inline void add_row(
    Groups* groups, uint32_t index, Vec[Term]& terms, Cost bound
) noexcept nogil:
    add_member(groups, index, groups.problem.rows.count, ROW_OF_SUM)
    groups.problem.rows.add(row_of(terms, bound, groups.table[index].penalty))


cdef inline void add_xor_members(Groups* groups, uint32_t index, Vec[Lit]& odd) noexcept nogil:
    cdef ClauseList clauses
    add_member(groups, index, groups.xors.words, STATED_XOR)
    odd.push(groups.table[index].penalty)
    groups.xors.add(odd.data, odd.size)
    odd.pop()
    encode_xor(odd.data, odd.size, groups.problem, &clauses)
    for clause in clauses:
        add_with_selector(groups, index, clause.lits, clause.size, CLAUSE_OF_XOR)


cdef inline void release_variables(Groups* groups, Group* group) noexcept nogil:
    """Its selector, and those that encode its parity constraints."""
    cdef uint32_t link = group.last_member
    groups.released.push(var_of(group.penalty))
    while link != NONE:
        member = groups.members[link]
        link = member.previous
        if member.kind == CLAUSE_OF_XOR:
            clause = clause_of(groups, member)
            for lit in clause:
                if export_lit(groups.variables, lit) == 0:
                    groups.released.push(var_of(lit))


cdef inline void list_members(Groups* groups, Group* group, Vec[Member]& members) noexcept nogil:
    """In the order in which they were added."""
    cdef uint32_t link = group.last_member
    members.clear()
    while link != NONE:
        members.push(groups.members[link])
        link = groups.members[link].previous
    members.reverse()


cdef inline ClauseView clause_of(Groups* groups, Member member) noexcept nogil:
    """Or the literals of a parity constraint. Without the selector."""
    cdef ClauseList* clauses = (
        &groups.xors if member.kind == STATED_XOR else &groups.problem.clauses)
    clause = clauses.at(member.place)
    clause.size -= 1
    return clause


cdef inline uint64_t words_of(Groups* groups, Group* group) noexcept nogil:
    cdef uint64_t words = VARIABLE_WORDS
    cdef uint32_t link = group.last_member
    while link != NONE:
        member = groups.members[link]
        link = member.previous
        if member.kind == ROW_OF_SUM:
            words += groups.problem.rows.at(member.place).size
        else:
            words += clause_of(groups, member).size + 2
    return words


cdef inline void fill_shelf(Groups* groups, Group* group, Shelf* shelf) noexcept nogil:
    cdef Vec[Member] members
    list_members(groups, group, members)
    for member in members:
        if member.kind == ROW_OF_SUM:
            shelf.put_row(groups.variables, member.kind, groups.problem.rows.at(member.place))
        elif member.kind != CLAUSE_OF_XOR:
            clause = clause_of(groups, member)
            shelf.put_clause(groups.variables, member.kind, clause.lits, clause.size)


cdef inline bint member_holds(
    Groups* groups, Member member, Reconstruction* solution
) noexcept nogil:
    cdef Cost total = 0
    if member.kind == ROW_OF_SUM:
        row = groups.problem.rows.at(member.place)
        for term in row:
            total += term.weight * reconstructed(solution, term.lit)
        return total <= row.bound
    clause = clause_of(groups, member)
    for lit in clause:
        total += reconstructed(solution, lit)
    # Once the selector is true, the variables of an encoding may have any value.
    return member.kind == CLAUSE_OF_XOR or (total & 1 if member.kind == STATED_XOR else total) > 0


cdef inline bint group_holds(Groups* groups, Group* group, Reconstruction* solution) noexcept nogil:
    cdef uint32_t link = group.last_member
    while link != NONE and member_holds(groups, groups.members[link], solution):
        link = groups.members[link].previous
    return link == NONE


cdef inline void mend_xors(Groups* groups, Group* group, SharedWords* values) noexcept nogil:
    """Each gate's output is the last literal of its clauses."""
    cdef Vec[Member] members
    cdef Lit lit = NONE
    cdef bint holds
    list_members(groups, group, members)
    for member in members:
        if member.kind == CLAUSE_OF_XOR:
            holds = False
            for lit in clause_of(groups, member):
                holds |= values.bit(var_of(lit)) != is_negative(lit)
            if not holds:
                values.set_bit(var_of(lit), not is_negative(lit))


cdef inline uint32_t new_place(
    ClauseList* clauses, uint32_t old, Renumbering* renumbering, uint32_t* cursor, uint32_t* kept
) noexcept nogil:
    """NONE if it is dropped. `kept` counts the words that stay, of those before the cursor."""
    cdef uint32_t place = NONE
    while cursor[0] <= old:
        clause = clauses.read(cursor)
        place = kept[0] if renumbering.keeps(clause) else NONE
        kept[0] += (place != NONE) * (clause.size + 1)
    return place


cdef inline void renumber_members(Groups* groups, Renumbering* renumbering) noexcept nogil:
    """Members are listed in the order of their places, so one pass finds where each will be."""
    cdef Problem* problem = groups.problem
    cdef Vec[Member] old
    cdef Vec[uint32_t] links  # by old member
    cdef uint32_t cursor = 0, words = 0, xor_cursor = 0, xor_words = 0, rows_read = 0, rows = 0
    cdef uint32_t place = NONE
    cdef bint is_kept
    old.swap(groups.members)
    for member in old:
        if member.kind == ROW_OF_SUM:
            while rows_read <= member.place:
                is_kept = renumbering.keeps_row(problem.rows, rows_read)
                place = rows if is_kept else NONE
                rows_read += 1
                rows += is_kept
        elif member.kind == STATED_XOR:
            place = new_place(&groups.xors, member.place, renumbering, &xor_cursor, &xor_words)
        else:
            place = new_place(&problem.clauses, member.place, renumbering, &cursor, &words)
        links.push(groups.members.size)
        if place != NONE:
            previous = NONE if member.previous == NONE else links[member.previous]
            groups.members.push(Member(previous, place, member.kind))
    for index in groups.filled:
        if groups.table[index].last_member != NONE:
            groups.table[index].last_member = links[groups.table[index].last_member]

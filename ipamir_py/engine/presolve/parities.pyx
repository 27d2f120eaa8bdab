from ipamir_py.engine.base.arithmetic cimport count_bits, highest_bit
from ipamir_py.engine.base.constraints cimport ClauseView
from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, is_negative, negate, positive, var_of
from ipamir_py.engine.base.random cimport scramble
from ipamir_py.engine.base.stop cimport should_yield, user_stopped
from ipamir_py.engine.presolve.classes cimport Classes


cdef inline uint64_t hash_of(ClauseView clause) noexcept nogil:
    cdef uint64_t hash = 0
    cdef uint32_t signs = 0
    for lit in clause:
        hash += scramble(var_of(lit) + 1)
        signs ^= lit
    return hash + is_negative(signs)


cdef inline uint8_t* count_for(ParityFinder* finder, uint64_t hash) noexcept nogil:
    return &finder.counts[hash & (finder.counts.size - 1)]


cdef inline bint is_same(Scope* first, Scope* second) noexcept nogil:
    if first.size != second.size or first.has_odd_negations != second.has_odd_negations:
        return False
    for position in range(first.size):
        if first.variables[position] != second.variables[position]:
            return False
    return True


cdef inline bint is_complete(Scope* scope) noexcept nogil:
    return count_bits(scope.patterns) == 1u << (scope.size - 1)


cdef inline void count_clause(ParityFinder* finder, ClauseView clause) noexcept nogil:
    cdef uint8_t* count
    for lit in clause:
        finder.uses[var_of(lit)] += 1
    if finder.shortest <= clause.size <= LONGEST_XOR:
        count = count_for(finder, hash_of(clause))
        count[0] += count[0] < 255


cdef inline void group_clause(ParityFinder* finder, ClauseView clause, Stop* stop) noexcept nogil:
    cdef uint64_t hash = hash_of(clause)
    cdef uint32_t pattern = 0, rank, number
    cdef Scope scope
    if count_for(finder, hash)[0] < 1u << (clause.size - 1):
        return
    stop.ticks += 6
    for position in range(clause.size):
        lit, rank = clause.lits[position], 0
        for other in range(clause.size):
            if other != position and var_of(clause.lits[other]) == var_of(lit):
                return
            rank += clause.lits[other] < lit
        scope.variables[rank] = var_of(lit)
        pattern |= is_negative(lit) << rank
    scope.size, scope.has_odd_negations, scope.patterns = clause.size, count_bits(pattern) & 1, 0
    number = finder.index.first(hash)
    while number != NONE and not is_same(&finder.scopes[number], &scope):
        number = finder.index.next(number)
    if number == NONE:
        number = finder.scopes.size
        finder.scopes.push(scope)
        finder.index.add(hash)
    finder.scopes[number].patterns |= 1ULL << pattern
    finder.members.push(Member(finder.clauses.place_of(clause), number))


cdef inline void link_pieces(ParityFinder* finder, Classes* chains) noexcept nogil:
    """Two scopes are linked if they have a variable all to themselves."""
    cdef Vec[uint32_t] first_scope  # by variable
    cdef Scope* scope
    first_scope.grow_with(finder.uses.size, NONE)
    chains.start(finder.scopes.size)
    for number in range(finder.scopes.size):
        scope = &finder.scopes[number]
        for position in range(scope.size if is_complete(scope) else 0):
            variable = scope.variables[position]
            other = first_scope[variable]
            first_scope[variable] = number
            if other != NONE and 2 * finder.uses[variable] == (
                    (1u << scope.size) + (1u << finder.scopes[other].size)):
                chains.merge(positive(number), positive(other))


cdef inline void add_sum(ParityFinder* finder, Vec[Lit]& lits, bint is_odd) noexcept nogil:
    """Of positive literals, of which pairs cancel."""
    cdef uint32_t kept = 0
    lits.sort()
    for lit in lits:
        if kept and lits[kept - 1] == lit:
            kept -= 1
        else:
            lits[kept] = lit
            kept += 1
    if kept and not is_odd:
        lits[0] = negate(lits[0])
    if kept or is_odd:
        finder.xors.add(lits.data, kept)
    lits.clear()


cdef inline void join_pieces(ParityFinder* finder) noexcept nogil:
    cdef Classes chains
    cdef Vec[Ranked] pieces
    cdef Vec[Lit] lits
    cdef bint is_odd = False
    cdef Scope* scope
    link_pieces(finder, &chains)
    for number in range(finder.scopes.size):
        if is_complete(&finder.scopes[number]):
            pieces.push(ranked(chains.find(positive(number)), number))
    pieces.sort()
    for index in range(pieces.size):
        scope = &finder.scopes[pieces[index].item]
        is_odd ^= not scope.has_odd_negations  # a clause forbids making just its negated ones true
        for position in range(scope.size):
            lits.push(positive(scope.variables[position]))
        if index + 1 == pieces.size or pieces[index + 1].key != pieces[index].key:
            add_sum(finder, lits, is_odd)
            is_odd = False


cdef cppclass ParityFinder:
    void start(ClauseList* clauses, uint32_t variables, uint32_t shortest) noexcept nogil:
        this.clauses, this.end, this.shortest = clauses, clauses.words, shortest
        this.counted = this.grouped = 0
        this.uses.grow(variables)
        this.counts.grow(<size_t>4 << min(highest_bit(clauses.count + 1), 28u))

    bint run(Stop* stop, bint may_yield) noexcept nogil:
        while this.grouped < this.end:
            if this.counted < this.end:
                count_clause(this, this.clauses.read(&this.counted))
            else:
                clause = this.clauses.read(&this.grouped)
                if this.shortest <= clause.size <= LONGEST_XOR:
                    group_clause(this, clause, stop)
            stop.ticks += 1
            if should_yield(stop) if may_yield else user_stopped(stop):
                return False
        for member in this.members:
            if is_complete(&this.scopes[member.scope]):
                this.is_explained.grow(this.end)
                this.is_explained[member.place] = True
        if this.is_explained.size:
            join_pieces(this)
            stop.ticks += 20 * <uint64_t>this.scopes.size
        return True

from libc.stdint cimport uint32_t

from ipamir_py.engine.base.containers cimport Ranked, ranked
from ipamir_py.engine.base.literals cimport NONE, Lit, negate, positive, var_of
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.presolve.classes cimport Classes
from ipamir_py.engine.presolve.parities cimport ParityFinder
from ipamir_py.engine.proof.logger cimport is_on
from ipamir_py.engine.sat.inprocessing.given_clauses cimport copy_given_clauses
from ipamir_py.engine.sat.inprocessing.reconstruction cimport is_eliminated

cdef enum:
    TICKS_PER_LITERAL = 10  # of the budget for simplifying; a survey takes far fewer
    IDLE_SHARE = 50  # propagation that finds nothing gets one in so many ticks
    REWARD = 16  # a call that finds something pays for so many more
    MOST_SAVINGS = 500  # calls


cdef inline uint64_t constraint_size(Trail* trail) noexcept nogil:
    return trail.irredundant_literals + trail.rows.stored.term_count + trail.values.size


cdef inline void join_rails(ClauseList* clauses, uint32_t literals) noexcept nogil:
    """A dual-rail encoding has a variable for each value of x, and only says that they exclude each
    other. Its XORs show once one is weakened to the negation of the other."""
    cdef Vec[uint32_t] counts
    cdef Vec[Lit] weaker
    counts.grow(literals)
    for lit in range(literals):
        weaker.push(lit)
    for clause in clauses[0]:
        for lit in clause:
            counts[lit] += 1
    for clause in clauses[0]:
        if clause.size == 2 and counts[clause.lits[0]] == 1 and counts[clause.lits[1]] == 1:
            weaker[negate(max(clause.lits[0], clause.lits[1]))] = min(clause.lits[0],
                                                                      clause.lits[1])
    for clause in clauses[0]:
        for index in range(clause.size):
            clause.lits[index] = weaker[clause.lits[index]]


cdef inline void keep_eliminated(Parity* state, ClauseList* xors) noexcept nogil:
    """The earlier XORs whose clauses elimination has taken."""
    for xor in state.xors:
        for lit in xor:
            if is_eliminated(state.reconstruction, var_of(lit)):
                xors.add(xor.lits, xor.size)
                break


cdef inline void list_systems(Parity* state, Vec[Ranked]& members) noexcept nogil:
    """The places of the XORs, each keyed by the connected part that it is in."""
    cdef Classes parts
    parts.start(state.trail.assignments.size)
    for xor in state.xors:
        for lit in xor:
            parts.merge(positive(var_of(xor.lits[0])), positive(var_of(lit)))
    for xor in state.xors:
        members.push(ranked(parts.find(positive(var_of(xor.lits[0]))) if xor.size else NONE,
                            state.xors.place_of(xor)))
    members.sort()
    state.trail.context.stop.ticks += 3 * <uint64_t>state.xors.words + parts.parents.size // 4


cdef inline bint needs_elimination(
    ClauseList* xors, Vec[uint32_t]& places, Vec[uint32_t]& degrees
) noexcept nogil:
    """Unit propagation misses nothing in a tree of XORs, or among equivalences. `degrees` is
    scratch, by variable, and 0 for those of the XORs."""
    cdef uint32_t links = 0, long_ones = 0
    for place in places:
        xor = xors.at(place)
        if xor.size < 2:  # the sum of a cycle
            return True
        long_ones += xor.size > 2
        for lit in xor:
            links += degrees[var_of(lit)] > 0
            degrees[var_of(lit)] += 1
    return links >= places.size and long_ones > 0


cdef inline bint can_afford(Allowance* allowance, uint64_t searched) noexcept nogil:
    cdef uint64_t earned = (searched - allowance.paid_until) // IDLE_SHARE
    allowance.paid_until += earned * IDLE_SHARE
    allowance.ticks += earned
    return allowance.ticks >= 0


cdef inline void settle(Allowance* allowance, int64_t cost, bint has_found) noexcept nogil:
    allowance.ticks = min(allowance.ticks + (REWARD * cost if has_found else -cost),
                          MOST_SAVINGS * cost)


cdef cppclass Parity:
    void start(Trail* trail, Reconstruction* reconstruction) noexcept nogil:
        this.trail, this.reconstruction = trail, reconstruction

    bint is_survey_due(uint64_t searched) noexcept nogil:
        cdef uint64_t size = constraint_size(this.trail)
        return (4 * size > 5 * this.surveyed_size and not is_on(&this.trail.logger)
                and 0.01 * this.trail.context.options.simplify * (searched - this.surveyed_at)
                > TICKS_PER_LITERAL * size)

    void survey(uint64_t searched) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef Stop* stop = &trail.context.stop
        cdef ClauseList clauses
        cdef ParityFinder finder
        this.surveyed_at = searched
        if not copy_given_clauses(trail, &clauses):
            return
        join_rails(&clauses, trail.values.size)
        stop.ticks += clauses.words // 2
        finder.start(&clauses, trail.assignments.size, 2)
        for variable in range(trail.assignments.size):
            finder.uses[variable] = this.reconstruction.frozen[variable]
        if not finder.run(stop, False):
            return
        keep_eliminated(this, &finder.xors)
        this.residues.find(trail, &finder.xors)
        this.xors.swap(finder.xors)
        this.build_matrices(searched)
        if not stop.stopped:
            this.surveyed_size = constraint_size(trail)

    void build_matrices(uint64_t searched) noexcept nogil:
        cdef uint64_t deadline = this.trail.context.stop.ticks + <uint64_t>(
            0.02 * this.trail.context.options.simplify * searched) + 10 * <uint64_t>this.xors.words
        cdef Vec[Ranked] members
        cdef Vec[uint32_t] places, degrees, slots
        this.matrices.clear()
        if this.xors.count:
            list_systems(this, members)
            degrees.grow(this.trail.assignments.size)
            slots.grow_with(degrees.size, NONE)
        for index in range(members.size):
            places.push(members[index].item)
            if index + 1 < members.size and members[index + 1].key == members[index].key:
                continue
            if needs_elimination(&this.xors, places, degrees) and not (
                    this.matrices.push_blank().build(this.trail, &this.xors, places, slots,
                                                     deadline)):
                this.matrices.truncate(this.matrices.size - 1)
            places.clear()
        if this.trail.context.stop.ticks > deadline or this.trail.context.stop.stopped:
            this.surveyed_size = 0  # so as to try again
        this.is_active = this.matrices.size or this.residues.equations.count

    bint propagate(uint64_t searched) noexcept nogil:
        cdef Trail* trail = this.trail
        cdef uint64_t began = trail.context.stop.ticks
        cdef uint32_t size = trail.lits.size
        cdef bint is_consistent = True
        if this.residues.equations.count and can_afford(&this.for_residues, searched):
            is_consistent = this.residues.propagate()
            settle(&this.for_residues, trail.context.stop.ticks - began,
                   not is_consistent or trail.lits.size > size)
            if not is_consistent or trail.lits.size > size:
                return is_consistent
        if this.matrices.size and can_afford(&this.for_matrices, searched):
            began = trail.context.stop.ticks
            for index in range(this.matrices.size):
                is_consistent = this.matrices[index].propagate()
                if not is_consistent or trail.context.stop.stopped:
                    break
            settle(&this.for_matrices, trail.context.stop.ticks - began,
                   not is_consistent or trail.lits.size > size)
        return is_consistent

from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, Lit, literal, var_of
from ipamir_py.engine.base.stop cimport Stop
from ipamir_py.engine.lp.lp cimport INTEGRALITY, has_integral_point
from ipamir_py.engine.lp.reasons cimport AIM, GUARD
from ipamir_py.engine.lp.restriction cimport Restriction
from ipamir_py.engine.problem.problem cimport constraint_words
from ipamir_py.engine.proof.logger cimport Logger, drop_constraint, is_on, name_of
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL, ROOT_LEVEL
from ipamir_py.engine.sat.cdcl.order cimport phase_of
from ipamir_py.engine.sat.cdcl.trail cimport level_of
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper, external, internal

cdef extern from *:
    const double LEAST_FIXED "0.25"  # of the columns, for another restriction

cdef enum:
    MOST_SCAN_BACKOFF = 12
    TICKS_PER_WORD = 10  # of a restriction


cdef inline void unfix_from(Node* node, uint32_t position) noexcept nogil:
    while node.fixings.size and node.fixings.last().position >= position:
        node.lp.fix(node.fixings.pop().variable, 0)
        node.is_solved = False


cdef inline void switch_to(Node* node, Lp* lp) noexcept nogil:
    unfix_from(node, 0)
    node.lp, node.is_solved, node.settled_until = lp, False, NONE
    node.separator.serve(lp)
    node.scan_backoff = node.next_scan = trail_of(node).unchanged_since_propagator = 0


cdef inline Lp* root_lp(Node* node) noexcept nogil:
    return &node.whole if node.restricted == NULL else node.restricted


cdef inline double fixed_share(Lp* lp) noexcept nogil:
    """Of its columns."""
    cdef uint32_t fixed = 0
    for variable in lp.variables:
        fixed += lp.fixed[variable] != 0
    lp.context.stop.ticks += lp.variables.size // 8
    return fixed / (lp.variables.size + 1.0)


cdef inline void list_assigned(Node* node, uint32_t level, Vec[Lit]& lits) noexcept nogil:
    """The LP's settled literals, and the problem's others up to that level."""
    cdef OracleWrapper* wrapper = node.reasons.wrapper
    lits.copy_from(node.lp.settled)
    for fixing in node.fixings:
        lit = literal(fixing.variable, node.lp.fixed[fixing.variable] > 0)
        if level_of(trail_of(node), internal(wrapper, lit)) <= level:
            lits.push(lit)


cdef inline Logger logger_under(Node* node, uint32_t level) noexcept nogil:
    """For what holds at that level of the trail."""
    cdef Trail* trail = trail_of(node)
    cdef Logger logger = node.whole.logger
    if is_on(&logger) and level >= ASSUMPTION_LEVEL:
        logger.guard = name_of(&trail.logger, node.reasons.oracle.bound.guard)
    if is_on(&logger) and level > ASSUMPTION_LEVEL:
        logger.aim = name_of(&trail.logger, trail.lits[trail.level_starts[0]])
    return logger


cdef inline void drop_settling(Lp* lp) noexcept nogil:
    if lp != NULL and lp.settling:
        drop_constraint(&lp.logger, lp.settling)


cdef cppclass Node:
    void start(Query* query, Structure* structure) noexcept nogil:
        this.whole.start(query.context, query.problem, query.logger)
        this.lp = &this.whole
        this.separator.start(structure, &query.lemmas)

    void __dealloc__() noexcept nogil:
        del this.restricted
        del this.aimed

    void begin() noexcept nogil:
        switch_to(this, &this.whole)
        this.drop_aimed()
        drop_settling(this.restricted)
        del this.restricted
        this.restricted = NULL
        this.whole.update_objective()

    void drop_aimed() noexcept nogil:
        if this.lp == this.aimed:
            switch_to(this, root_lp(this))
        drop_settling(this.aimed)
        del this.aimed
        this.aimed = NULL

    bint follow_trail(bint is_aiming) noexcept nogil:
        cdef Trail* trail = trail_of(this)
        cdef Lp* lp = this.aimed if is_aiming and this.aimed != NULL else root_lp(this)
        if lp != this.lp:
            switch_to(this, lp)
        if lp.needs_guard:
            lp.logger = logger_under(this, ASSUMPTION_LEVEL + (lp == this.aimed))
        if lp.needs_guard and trail.unchanged_since_propagator < this.settled_until:
            this.settled_until = NONE
            if not this.reasons.imply_settled(lp, AIM if lp == this.aimed else GUARD):
                return False
            this.settled_until = trail.lits.size
        unfix_from(this, trail.unchanged_since_propagator)
        for position in range(trail.unchanged_since_propagator, trail.lits.size):
            lit = external(this.reasons.wrapper, trail.lits[position])
            if lit == NONE or trail.values[trail.lits[position]] <= 0 or lp.fixed[var_of(lit)]:
                continue
            this.is_solved &= lp.point[lit] > 1 - INTEGRALITY
            this.fixings.push(Fixing(var_of(lit), position))
            lp.fix(var_of(lit), phase_of(lit))
        trail.context.stop.ticks += trail.lits.size - trail.unchanged_since_propagator
        trail.unchanged_since_propagator = trail.lits.size
        return True

    bint add_violated_rows(bint is_top) noexcept nogil:
        # Below the top it looks the less often the less it finds, but always at a whole point.
        cdef Stop* stop = &this.lp.context.stop
        cdef uint64_t began = stop.ticks
        if not (is_top or stop.ticks >= this.next_scan or has_integral_point(this.lp)):
            return False
        if this.separator.add_violated_rows():
            this.scan_backoff = this.next_scan = 0
            return True
        this.scan_backoff = min(this.scan_backoff + 1, <uint32_t>MOST_SCAN_BACKOFF)
        this.next_scan = stop.ticks + this.scan_backoff * (stop.ticks - began)
        return False

    bint restrict(double ticks) noexcept nogil:
        cdef Lp* source = this.lp
        cdef uint32_t level = trail_of(this).level
        cdef Lp** place = &this.restricted if level == ASSUMPTION_LEVEL else &this.aimed
        cdef double words = (source.constraints.term_count if source.is_restricted
                             else constraint_words(source.problem))
        cdef Restriction restriction
        cdef Vec[Lit] settled
        cdef Lp* lp
        restriction.lp = NULL
        if this.reasons.wrapper.query.upper_bound == INFINITE_COST and level == ASSUMPTION_LEVEL:
            level = ROOT_LEVEL  # a refutation must still name the assumptions that it needs
        elif level == ASSUMPTION_LEVEL:
            source.needs_guard = source.is_restricted
            source.logger = logger_under(
                this, level if source.needs_guard else <uint32_t>ROOT_LEVEL)
        if ticks < TICKS_PER_WORD * words + 2.0 * source.fixed.size or (source.is_restricted and (
                level == ROOT_LEVEL or fixed_share(source) < LEAST_FIXED)):
            return False
        list_assigned(this, level, settled)
        lp = restriction.build(&this.separator, settled, logger_under(this, level))
        if lp == NULL:
            return False
        lp.needs_guard = level != ROOT_LEVEL
        lp, place[0] = place[0], lp
        drop_settling(lp)
        restriction.lp = lp  # which frees the former one
        switch_to(this, place[0])
        return True

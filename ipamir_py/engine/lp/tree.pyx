from libc.math cimport INFINITY

from ipamir_py.engine.base.literals cimport NONE, negate, positive, var_of
from ipamir_py.engine.lp.aspiration cimport Aspiration
from ipamir_py.engine.lp.effort cimport (
    DIVING, PROBING, SEARCHING, Effort, count_ticks, credit_for, note_outcome, turn_to)
from ipamir_py.engine.lp.lp cimport Lp, has_integral_point
from ipamir_py.engine.lp.pseudocosts cimport branching_on
from ipamir_py.engine.lp.reasons cimport AIM, GUARD
from ipamir_py.engine.lp.relaxation cimport cutoff_of, is_at_top, premise_of
from ipamir_py.engine.lp.separator cimport conflicts_of
from ipamir_py.engine.problem.query cimport Query, cheaper_than, is_settled
from ipamir_py.engine.proof.logger cimport is_on, set_name
from ipamir_py.engine.sat.cdcl.arena cimport ASSUMPTION_LEVEL
from ipamir_py.engine.sat.cdcl.trail cimport Trail, is_propagated
from ipamir_py.engine.wrapper.wrapper cimport external, internal

cdef extern from *:
    const double DIVING_SHARE "0.2"
    const double HEAD_START "0.25"  # of the tree over the dives, as a share of the root's effort

cdef enum:
    FEWEST_CONFLICTS = 5  # between two restarts


cdef inline bint is_warm(Tree* tree) noexcept nogil:
    return tree.effort.total >= <uint64_t>tree.query.context.options.lp_warm_up


cdef inline bint is_in_heuristic(Tree* tree) noexcept nogil:
    return tree.dive.is_under_way or tree.rounding.decisions.size > 0


cdef inline uint64_t tree_ticks(Tree* tree) noexcept nogil:
    return tree.effort.spent[<int>SEARCHING] + tree.effort.spent[<int>PROBING]


cdef inline void turn_to_tree(Tree* tree) noexcept nogil:
    turn_to(&tree.effort, DIVING if tree.dive.is_under_way else SEARCHING)


cdef inline void end_heuristics(Tree* tree, bint has_paid) noexcept nogil:
    if tree.dive.is_under_way:
        note_outcome(&tree.effort, DIVING, has_paid)
    tree.rounding.decisions.clear()
    tree.dive.is_under_way = False
    turn_to_tree(tree)


cdef inline bint is_on_way_back(Tree* tree) noexcept nogil:
    """Then the next decision is free. The nodes on the way were solved before."""
    cdef Vec[Lit]* way = &tree.way_back
    if tree.is_returning:
        while way.size and tree.oracle.trail.values[way.last()] > 0:
            way.pop()
        tree.is_returning = (way.size > 0 and tree.oracle.trail.values[way.last()] == 0
                             and tree.oracle.conflicts == tree.paused_at)
    return tree.is_returning


cdef inline void plan_restart(Tree* tree) noexcept nogil:
    tree.restarted_at = tree.oracle.conflicts
    tree.next_restart = (2 * tree.effort.total - 2 * tree.root_ticks // 3
                         + tree.query.context.options.lp_warm_up)


cdef inline void review_aim(Tree* tree) noexcept nogil:
    """At the root."""
    cdef Aspiration* aspiration = &tree.aspiration
    if tree.oracle.trail.values[aspiration.aim] < 0:
        tree.prove_bound(aspiration.target + 1)
    if tree.query.lower_bound > aspiration.target:
        tree.query.context.statistics.targets_refuted += 1
        aspiration.note_refutation(tree_ticks(tree))
        tree.node.drop_aimed()


cdef inline Lit take_aim(Tree* tree) noexcept nogil:
    """NONE if the tree is to have none."""
    cdef Aspiration* aspiration = &tree.aspiration
    cdef Query* query = tree.query
    cdef Cost limit = min(query.upper_bound, tree.node.lp.offset + tree.node.lp.total_cost + 1)
    if aspiration.aim == NONE and is_warm(tree) and aspiration.choose_target(
            query.lower_bound, limit, tree.node.lp.unit, tree_ticks(tree)):
        aspiration.aim = positive(tree.oracle.new_variable())
        tree.oracle.freeze(var_of(aspiration.aim))
        if is_on(&query.logger):
            set_name(&tree.wrapper.logger, aspiration.aim,
                     cheaper_than(query, aspiration.target + 1))
        plan_restart(tree)
    return aspiration.aim


cdef inline Lit leave_root(Tree* tree) noexcept nogil:
    """The first decision of a rounding, or the aim. NONE for a dive or a plain tree."""
    cdef Cdcl* oracle = tree.oracle
    cdef Effort* effort = &tree.effort
    if (tree.is_rounding_due and not tree.wrapper.is_relaxed
            and tree.dual.compute(tree.node.lp, False)):
        tree.is_rounding_due = False
        tree.rounding.begin(&tree.dual, tree.wrapper, oracle.conflicts)
        return tree.rounding.next_decision(&oracle.trail, oracle.conflicts)
    tree.root_gap = <double>(tree.query.upper_bound - tree.proved_bound)
    if tree.root_ticks == 0:
        tree.root_ticks = effort.total
        plan_restart(tree)
    if credit_for(effort, DIVING, DIVING_SHARE) > DIVING_SHARE * (1 + HEAD_START) * tree.root_ticks:
        tree.dive.begin(tree.query, oracle.conflicts, effort.total)
        return NONE
    return take_aim(tree)


cdef inline Lit choose_branching(Tree* tree) noexcept nogil:
    cdef uint32_t depth = tree.oracle.trail.level - ASSUMPTION_LEVEL
    cdef Lp* lp = tree.node.lp
    cdef Branching branching
    if tree.dive.is_under_way:
        branching = branching_on(lp, tree.dive.choose(
            lp, &tree.brancher.pseudocosts, conflicts_of(&tree.node.separator)))
    else:
        turn_to(&tree.effort, PROBING)
        branching = tree.brancher.choose(lp, tree.solved_cutoff, &tree.effort)
        turn_to_tree(tree)
    tree.path.truncate(min(depth, tree.path.size))
    tree.path.grow_with(depth, Branching(NONE, 0, 0))
    tree.path.push(branching)
    tree.measured_level = depth
    return branching.lit


cdef cppclass Tree(Relaxation):
    void begin(OracleWrapper* wrapper, Cdcl* oracle) noexcept nogil:
        Relaxation.begin(wrapper, oracle)
        this.brancher.wrapper, this.brancher.trail = wrapper, &oracle.trail
        this.brancher.pseudocosts.by_lit.grow(this.node.lp.point.size)
        this.rounding.decisions.clear()
        this.is_rounding_due, this.dive.is_under_way, this.is_returning = True, False, False
        this.path.clear()
        this.way_back.clear()
        this.known_upper_bound, this.paused_at = this.query.upper_bound, oracle.conflicts
        this.root_ticks, this.root_gap = 0, INFINITY
        plan_restart(this)

    void pause() noexcept nogil:
        cdef Trail* trail = &this.oracle.trail
        this.paused_at = this.oracle.conflicts
        if not this.is_returning:
            this.way_back.clear()
            for level in reversed(range(trail.level_starts.size)):
                this.way_back.push(trail.lits[trail.level_starts[level]])

    void resume() noexcept nogil:
        this.oracle.propagator = this
        this.restarted_at += this.oracle.conflicts - this.paused_at
        this.dive.last_conflict += this.oracle.conflicts - this.paused_at
        this.paused_at = this.oracle.conflicts
        this.is_returning = this.way_back.size > 0
        this.path.clear()
        if this.rounding.decisions.size:
            this.rounding.decisions.clear()
            this.is_rounding_due, this.is_returning = True, False

    void note_solution() noexcept nogil:
        # The oracle will start again from the root. It stays there only if the gap has halved, so
        # that reduced costs can fix much more.
        cdef bint is_foreign = this.oracle.is_paused
        cdef bint goes_on = is_warm(this) and this.rounding.decisions.size == 0 and (
            is_foreign or not this.dive.is_under_way)
        this.known_upper_bound = this.query.upper_bound
        if premise_of(this) == GUARD or this.query.upper_bound <= this.aspiration.target:
            goes_on &= 2 * <double>(this.query.upper_bound - this.proved_bound) > this.root_gap
        if goes_on:
            this.pause()
            this.is_returning = this.way_back.size > 0
        else:
            end_heuristics(this, not is_foreign)

    void note_objective(double objective) noexcept nogil:
        # The gain is that of the latest branching, or of its other side if a conflict has just led
        # there.
        cdef Trail* trail = &this.oracle.trail
        cdef uint32_t depth = trail.level - ASSUMPTION_LEVEL
        cdef Branching branching = Branching(NONE, 0, 0)
        if this.path.size > depth:
            branching = this.path[depth]
            if branching.lit != NONE:
                branching.lit, branching.distance = negate(branching.lit), 1 - branching.distance
        elif this.path.size == depth > this.measured_level:
            branching = this.path.last()
        this.path.truncate(min(depth, this.path.size))
        this.measured_level = depth
        if (branching.lit != NONE and this.node.lp.columns[var_of(branching.lit)] != NONE
                and trail.values[internal(this.wrapper, branching.lit)] > 0):
            this.brancher.pseudocosts.note(this.node.lp, branching, objective)

    bint propagate() noexcept nogil:
        cdef Trail* trail = &this.oracle.trail
        this.is_busy = False
        if trail.level == ASSUMPTION_LEVEL and this.aspiration.aim != NONE:
            review_aim(this)
            if is_settled(this.query):
                this.node.reasons.refute_premise(GUARD)
                return False
        if this.rounding.decisions.size:
            return True
        if not this.node.follow_trail(premise_of(this) == AIM):
            return False
        if not is_propagated(trail) or is_on_way_back(this) or (
                this.node.is_solved and cutoff_of(this) == this.solved_cutoff):
            return True
        this.node.is_solved = this.is_integral = False
        return this.solve_node()

    Lit branch() noexcept nogil:
        cdef Lit lit = NONE
        if this.is_returning:
            return this.way_back.pop()
        if this.rounding.decisions.size:
            return this.rounding.next_decision(&this.oracle.trail, this.oracle.conflicts)
        if not this.node.is_solved or this.is_integral:
            return NONE
        if this.oracle.trail.level == ASSUMPTION_LEVEL and not (
                this.dive.is_under_way or has_integral_point(this.node.lp)):
            lit = leave_root(this)
        turn_to_tree(this)
        if not is_at_top(this) or (lit != NONE and lit == this.aspiration.aim):
            this.cut_loop.reset()
        if lit != NONE:
            return lit
        lit = choose_branching(this)
        this.is_integral = lit == NONE
        return NONE if this.is_integral else internal(this.wrapper, lit)

    Lit choose_phase(Lit decision) noexcept nogil:
        cdef Lit lit = external(this.wrapper, decision)
        if this.node.is_solved and lit != NONE and this.node.lp.point[lit] < 0.5:
            return negate(decision)
        return decision

    bint wants_restart() noexcept nogil:
        cdef uint64_t conflicts = this.oracle.conflicts
        count_ticks(&this.effort)
        if is_in_heuristic(this):
            if not (this.dive.has_failed(conflicts, this.effort.total) if this.dive.is_under_way
                    else this.rounding.has_failed(conflicts)):
                return False
            end_heuristics(this, False)
            return True
        if premise_of(this) == AIM and this.query.lower_bound > this.aspiration.target:
            return True
        if this.effort.total < this.next_restart or (
                conflicts < this.restarted_at + FEWEST_CONFLICTS):
            return False
        plan_restart(this)
        return True

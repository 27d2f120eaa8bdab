from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate
from ipamir_py.engine.base.stop cimport is_stopped_after, is_stopped_after_many
from ipamir_py.engine.methods.linear_search.cardinality cimport BLOCKING, REBUILDING, WEAKENING
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport is_settled
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNDECIDED, UNSATISFIABLE
from ipamir_py.engine.workspace.growth cimport has_outgrown
from ipamir_py.engine.workspace.workspace cimport Workspace, is_user_assumption, outer


cdef inline bint take_weight(RelaxedFormula* relaxation, Lit lit, Weight weight) noexcept nogil:
    """True if the sum no longer fits."""
    cdef Weight known = relaxation.relaxed_weights[lit]
    if known == 0:
        if weight and relaxation.relaxes_all:
            relaxation.relax(lit)
        else:
            relaxation.formula.hold(lit, weight > 0)
        return relaxation.scheme == WEAKENING
    if known != weight:
        relaxation.relaxed_weights[lit] = weight
        relaxation.lasting_floor -= min(relaxation.lasting_floor,
                                        <Cost>(known - min(known, weight)))
        relaxation.floor = relaxation.lasting_floor
    return known != weight


cdef inline void retire_sum(RelaxedFormula* relaxation) noexcept nogil:
    cdef uint32_t kept = 0
    relaxation.formula.retire_sum()
    relaxation.is_coarse = False
    for lit in relaxation.relaxed:
        if relaxation.relaxed_weights[lit]:
            relaxation.relaxed[kept] = lit
            kept += 1
    relaxation.relaxed.truncate(kept)


cdef cppclass RelaxedFormula:
    void start(Query* query, Scheme scheme, bint relaxes_all) noexcept nogil:
        this.query = query
        this.scheme = scheme
        this.relaxes_all = relaxes_all

    void __dealloc__() noexcept nogil:
        del this.formula

    void begin() noexcept nogil:
        this.is_loaded = False
        this.used_assumptions = False
        this.refutations = 0
        this.floor = this.lasting_floor
        if this.formula != NULL and has_outgrown(&this.growth, &this.formula.workspace):
            this.drop_formula()

    void drop_formula() noexcept nogil:
        this.query.context.statistics.restarts += 1
        del this.formula
        this.formula = NULL
        this.growth.is_inherited = False
        this.is_loaded = False

    bint load() noexcept nogil:
        if this.formula == NULL:
            this.formula = create[Cardinality]()
            this.formula.start(this.query, this.scheme)
        if not this.is_loaded and this.formula.workspace.load() and this.take_new_weights():
            this.is_loaded = True
            this.query.raise_lower_bound(this.floor)
        return this.is_loaded

    bint take_new_weights() noexcept nogil:
        cdef Problem* problem = this.query.problem
        cdef bint is_stale = False
        this.relaxed_weights.grow(problem.weights.size)
        lit = next_reweighted(&this.formula.weight_reader, problem)
        while lit != NONE:
            is_stale |= take_weight(this, lit, problem.weights[lit])
            if is_stopped_after(&this.query.context.stop, 20):
                break
            lit = next_reweighted(&this.formula.weight_reader, problem)
        if is_stale:
            retire_sum(this)
        return lit == NONE

    bint find_solution() noexcept nogil:
        if not this.load():
            return False
        if this.query.upper_bound == INFINITE_COST:
            this.formula.workspace.solve_hard_clauses()
            if is_stopped_after_many(&this.query.context.stop, this.query.problem.variables):
                return False
        return this.query.upper_bound != INFINITE_COST and not is_settled(this.query)

    Cost next_bound() noexcept nogil:
        cdef Cost least = this.query.lower_bound
        cdef Cost most = this.query.upper_bound - 1
        if not this.is_coarse:
            return least
        # Halving alone would take a call for each bit of the weights.
        return most if this.refutations % 4 == 3 else (least + most) // 2

    Outcome solve(Cost bound) noexcept nogil:
        cdef Outcome outcome
        if not this.formula.limit(this.relaxed, bound):
            return UNDECIDED
        this.is_coarse = this.formula.sum.has_many_sums()
        outcome = this.formula.workspace.solve(NO_BUDGET)
        if outcome == UNSATISFIABLE:
            this.read_refutation(bound)
        if outcome != UNDECIDED and this.scheme == REBUILDING:
            this.drop_formula()
        elif outcome != UNDECIDED and this.scheme == BLOCKING:
            this.formula.retire_sum()
        return outcome

    void read_refutation(Cost bound) noexcept nogil:
        cdef Workspace* workspace = &this.formula.workspace
        this.query.context.statistics.cores_found += 1
        this.refutations += 1
        this.core.clear()
        this.next_sum = INFINITE_COST
        # One literal can be assumed for several reasons, and is then blamed for each.
        for assumption in workspace.oracle.core:
            soft = outer(workspace, negate(assumption))
            this.used_assumptions |= is_user_assumption(workspace, assumption)
            if soft != NONE and this.formula.is_held(soft):
                this.core.push(soft)
            if this.formula.enforces_limit(assumption):
                this.next_sum = this.formula.sum.next_sum(bound)

    void relax(Lit lit) noexcept nogil:
        this.relaxed.push(lit)
        this.relaxed_weights[lit] = this.query.problem.weights[lit]
        if this.formula != NULL:
            this.formula.hold(lit, False)

    void raise_floor(Cost floor) noexcept nogil:
        this.floor = floor
        if not this.used_assumptions:
            this.lasting_floor = floor
        this.query.raise_lower_bound(floor)

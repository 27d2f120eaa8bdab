from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate
from ipamir_py.engine.cores.cardinality cimport BLOCKING, REBUILDING, WEAKENING
from ipamir_py.engine.cores.growth cimport has_outgrown
from ipamir_py.engine.cores.workspace cimport Workspace, is_user_assumption, outer
from ipamir_py.engine.problem.query cimport is_settled
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNDECIDED, UNSATISFIABLE


cdef cppclass Relaxation:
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
        if not this.is_loaded and this.formula.workspace.load():
            this.is_loaded = True
            this.take_new_weights()
            this.query.raise_lower_bound(this.floor)
        return this.is_loaded

    void take_new_weights() noexcept nogil:
        cdef Vec[Weight]* weights = &this.query.problem.weights
        cdef uint32_t kept = 0
        cdef bint is_stale = False
        this.relaxed_weights.grow(weights.size)
        for lit in this.formula.workspace.reweighted:
            known = this.relaxed_weights[lit]
            weight = weights[0][lit]
            if known and known != weight:
                is_stale = True
                this.relaxed_weights[lit] = weight
                this.lasting_floor -= min(this.lasting_floor, <Cost>(known - min(known, weight)))
                this.floor = this.lasting_floor
            elif not known:
                is_stale |= this.scheme == WEAKENING
                if weight and this.relaxes_all:
                    this.relax(lit)
                else:
                    this.formula.hold(lit, weight > 0)
        if not is_stale:
            return
        this.formula.retire_sum()
        this.is_coarse = False
        for lit in this.relaxed:
            if this.relaxed_weights[lit]:
                this.relaxed[kept] = lit
                kept += 1
        this.relaxed.truncate(kept)

    bint find_solution() noexcept nogil:
        if not this.load():
            return False
        if this.query.upper_bound == INFINITE_COST:
            this.formula.solve_hard_clauses()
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

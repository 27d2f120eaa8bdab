from ipamir_py.engine.base.containers cimport check, create
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, negate
from ipamir_py.engine.base.stop cimport is_stopped_after, is_stopped_after_many
from ipamir_py.engine.encodings.pb_encoder cimport add_excess
from ipamir_py.engine.methods.linear_search.cardinality cimport (
    BLOCKING, ITERATIVE, REBUILDING, WEAKENING)
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport Certificate, is_settled
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.proof.consequences cimport log_core
from ipamir_py.engine.proof.logger cimport (
    KEPT, Logger, add_constraint, add_negation, begin_claim, end_at_least, end_list, end_sum,
    end_with_sum, extend_certificate, is_on, put_lits, put_term)
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, SATISFIABLE, UNDECIDED, UNSATISFIABLE
from ipamir_py.engine.wrapper.growth cimport has_outgrown
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper, external, is_user_assumption


cdef inline bint take_weight(RelaxedFormula* relaxation, Lit lit, Weight weight) noexcept nogil:
    """True if the sum no longer fits."""
    cdef Weight known = relaxation.relaxed_weights[lit]
    if known == 0:
        if weight and relaxation.relaxes_all:
            relaxation.relax(lit)
        else:
            relaxation.formula.assume_false(lit, weight > 0)
        return relaxation.scheme == WEAKENING
    if known != weight:
        relaxation.relaxed_weights[lit] = weight
        relaxation.lasting_bound -= min(relaxation.lasting_bound,
                                        <Cost>(known - min(known, weight)))
        if relaxation.lasting_bound == 0:
            relaxation.lasting_constraint = 0
        relaxation.lower_bound = relaxation.lasting_bound
        relaxation.constraint = relaxation.lasting_constraint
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


cdef inline Label log_bound(RelaxedFormula* relaxation, Cost bound) noexcept nogil:
    """If the relaxed literals weighed less, the last bound would keep the core's false. Then the
    refutation shows that the sum exceeds its limit."""
    cdef Problem* problem = relaxation.query.problem
    cdef Logger* logger = &relaxation.query.logger
    cdef Label label = begin_claim(logger, KEPT)
    if relaxation.used_assumptions:
        put_lits(logger, problem.assumptions.data, problem.assumptions.size)
    end_list(logger)
    for lit in relaxation.relaxed:
        put_term(logger, lit, relaxation.relaxed_weights[lit])
    end_at_least(logger, bound)
    add_constraint(logger, relaxation.constraint, 1)
    add_negation(logger, 1)
    end_sum(logger)
    add_excess(logger, relaxation.excess)
    add_negation(logger, 1)
    end_with_sum(logger)
    return label


cdef inline void report_bound(RelaxedFormula* relaxation) noexcept nogil:
    cdef Query* query = relaxation.query
    query.raise_certified_bound(relaxation.lower_bound, Certificate(
        extend_certificate(&query.logger, 0, relaxation.constraint, 1), False))


cdef cppclass RelaxedFormula:
    void start(Query* query, Scheme scheme, bint relaxes_all) noexcept nogil:
        this.query = query
        # What weakening reserves changes its meaning, which no definition in a proof can.
        this.scheme = ITERATIVE if (scheme == WEAKENING and not relaxes_all
                                    and is_on(&query.logger)) else scheme
        this.relaxes_all = relaxes_all

    void __dealloc__() noexcept nogil:
        del this.formula

    void begin() noexcept nogil:
        this.is_loaded = False
        this.used_assumptions = False
        this.refutations = 0
        this.lower_bound, this.constraint = this.lasting_bound, this.lasting_constraint
        if this.formula != NULL and has_outgrown(&this.growth, &this.formula.wrapper, 0, 0):
            this.drop_formula()

    void drop_formula() noexcept nogil:
        this.query.context.statistics.oracle_rebuilds += 1
        del this.formula
        this.formula = NULL
        this.growth.is_inherited = False
        this.is_loaded = False

    bint load() noexcept nogil:
        if this.formula == NULL:
            this.formula = create[Cardinality]()
            this.formula.start(this.query, this.scheme)
        if not this.is_loaded and this.formula.wrapper.load() and this.take_new_weights():
            this.is_loaded = True
            report_bound(this)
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
            this.formula.wrapper.solve_hard_clauses()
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
        outcome = this.formula.wrapper.solve(NO_BUDGET)
        check(outcome != SATISFIABLE or this.query.upper_bound <= bound, "a model obeys the bound")
        if outcome == UNSATISFIABLE:
            this.read_refutation(bound)
        if outcome != UNDECIDED and this.scheme == REBUILDING:
            this.drop_formula()
        elif outcome != UNDECIDED and this.scheme == BLOCKING:
            this.formula.retire_sum()
        return outcome

    void read_refutation(Cost bound) noexcept nogil:
        cdef OracleWrapper* wrapper = &this.formula.wrapper
        this.query.context.statistics.cores_found += 1
        this.refutations += 1
        this.core.clear()
        this.next_sum, this.excess = INFINITE_COST, Excess(0, 1)
        log_core(&wrapper.logger, wrapper.oracle.core.data, wrapper.oracle.core.size)
        # One literal can be assumed for several reasons, and is then blamed for each.
        for assumption in wrapper.oracle.core:
            soft = external(wrapper, negate(assumption))
            this.used_assumptions |= is_user_assumption(wrapper, assumption)
            if soft != NONE and this.formula.is_assumed_false(soft):
                this.core.push(soft)
            if this.formula.enforces_limit(assumption):
                this.next_sum = this.formula.sum.next_sum(bound)
                this.excess = this.formula.sum.excess_of(negate(this.formula.enforcing[0]))

    void relax(Lit lit) noexcept nogil:
        this.relaxed.push(lit)
        this.relaxed_weights[lit] = this.query.problem.weights[lit]
        if this.formula != NULL:
            this.formula.assume_false(lit, False)

    void raise_bound(Cost lower_bound) noexcept nogil:
        this.lower_bound = lower_bound
        if is_on(&this.query.logger):
            this.constraint = log_bound(this, lower_bound)
        if not this.used_assumptions:
            this.lasting_bound, this.lasting_constraint = lower_bound, this.constraint
        report_bound(this)

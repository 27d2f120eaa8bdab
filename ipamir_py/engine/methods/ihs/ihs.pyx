from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, literal, negate, positive, var_of
from ipamir_py.engine.base.stop cimport is_stopped_after
from ipamir_py.engine.cores.minimiser cimport SEARCH_SHARE
from ipamir_py.engine.methods.ihs.hitting_sets cimport FOUND, NOT_FOUND, Verdict
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.problem.weight_reader cimport next_reweighted
from ipamir_py.engine.proof.consequences cimport log_core
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport SATISFIABLE, UNSATISFIABLE, Oracle
from ipamir_py.engine.wrapper.wrapper cimport external, internal, is_user_assumption

cdef enum:
    MINIMISING_CONFLICTS = 100


cdef cppclass Ihs(Search):
    void begin() noexcept nogil:
        if this.wrapper.oracle == NULL:
            this.wrapper.start(this.query, create_oracle(this.query.context))
            this.sets.start(this.query)
        this.sets.begin()
        this.stage = LOADING_ORACLE
        this.is_extracting = False

    void run() noexcept nogil:
        while keep_going(this.query):
            if this.stage == LOADING_ORACLE:
                this.load()
            elif this.stage == SEEDING:
                this.stage = GREEDY if this.sets.load() else SEEDING
            elif this.is_extracting:
                this.extract()
            else:
                this.choose_hitting_set()

    void load() noexcept nogil:
        if not this.wrapper.load():
            return
        this.assumed.grow_with(this.query.problem.variables, NONE)
        this.weights.grow(2 * this.wrapper.oracle.model.size)
        while True:
            lit = next_reweighted(&this.weight_reader, this.query.problem)
            if lit == NONE:
                break
            this.weights[internal(&this.wrapper, lit)] = this.query.problem.weights[lit]
            this.set_paid(var_of(lit), False)
            if is_stopped_after(&this.query.context.stop, 50):
                return
        this.minimiser.begin(SEARCH_SHARE)
        this.stage = SEEDING

    void choose_hitting_set() noexcept nogil:
        cdef bint has_solution = this.query.upper_bound != INFINITE_COST
        cdef Verdict verdict = NOT_FOUND
        if this.stage == EXACT:
            verdict = this.sets.choose_exactly()
        elif this.sets.left_some_out:
            verdict = this.sets.choose_greedily()
        if verdict == FOUND:
            this.begin_round(False)
        elif verdict == NOT_FOUND and has_solution:
            this.stage = EXACT
        elif verdict == NOT_FOUND:
            this.begin_round(True)

    void begin_round(bint pays_for_all) noexcept nogil:
        cdef Problem* problem = this.query.problem
        for variable in range(problem.variables):
            lit = literal(variable, this.sets.choice[variable])
            this.set_paid(variable,
                          pays_for_all or problem.weights[lit] > problem.weights[negate(lit)])
            if this.stage == EXACT and this.sets.query.pool.constrained[variable]:
                this.wrapper.oracle.set_phase(internal(&this.wrapper, lit))
        this.query.context.stop.ticks += problem.variables
        this.is_extracting = True
        this.cores_this_round = 0

    void extract() noexcept nogil:
        outcome = this.minimiser.find_core(&this.wrapper, this.core)
        if outcome == UNSATISFIABLE:
            this.take_core()
        elif outcome == SATISFIABLE:
            this.is_extracting = False
            this.stage = GREEDY if this.cores_this_round else EXACT

    void take_core() noexcept nogil:
        cdef OracleWrapper* wrapper = &this.wrapper
        cdef bint is_needed = this.sets.left_some_out
        cdef uint32_t members = 0
        if is_needed:
            this.minimiser.minimise(wrapper, this.core, this.weights, MINIMISING_CONFLICTS)
        # Paying for all its members keeps the cores of one round disjoint.
        for lit in this.core:
            if not is_user_assumption(wrapper, lit):
                this.set_paid(var_of(external(wrapper, lit)), True)
                members += 1
        if members == 0:
            wrapper.conclude(this.core)
        elif is_needed:
            log_core(&wrapper.logger, this.core.data, this.core.size)
            for index in range(this.core.size):
                this.core[index] = negate(external(wrapper, this.core[index]))
            this.sets.add_core(this.core)
            this.query.context.statistics.cores_found += 1
            this.cores_this_round += 1

    void set_paid(Var variable, bint is_paid) noexcept nogil:
        cdef Oracle* oracle = this.wrapper.oracle
        cdef Weight* weights = &this.query.problem.weights[positive(variable)]
        cdef Lit wanted = NONE
        if not is_paid and weights[0] != weights[1]:
            wanted = internal(&this.wrapper, literal(variable, weights[0] < weights[1]))
        if wanted == this.assumed[variable]:
            return
        if this.assumed[variable] != NONE:
            oracle.retract(this.assumed[variable])
        if wanted != NONE:
            oracle.assume(wanted)
        this.assumed[variable] = wanted

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Lit, Weight, negate, positive
from ipamir_py.engine.base.sink cimport add_unit
from ipamir_py.engine.base.stop cimport Stop, long_step
from ipamir_py.engine.cores.cliques cimport take_cliques
from ipamir_py.engine.cores.residual cimport Residual, residual_of
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNSATISFIABLE


cdef inline void take_groups(Ledger* ledger) noexcept nogil:
    ledger.reuse_cores(1)
    take_cliques(ledger)


cdef cppclass BranchAndBound(Search):
    void __dealloc__() noexcept nogil:
        del this.ledger

    void begin() noexcept nogil:
        this.is_loaded = False
        if this.ledger != NULL and this.ledger.is_bloated():
            del this.ledger
            this.ledger = NULL
            this.has_bound = False
            this.query.context.statistics.restarts += 1

    void run() noexcept nogil:
        while keep_going(this.query):
            if not this.is_loaded:
                this.is_loaded = this.load()
            elif not this.has_bound:
                this.begin_bound()
            elif this.terms_imposed < this.ledger.residual.terms.size:
                this.impose_terms()
            elif not this.solver.bound.active:
                this.query.raise_lower_bound(this.offset)
                this.solver.bound.activate()
            elif this.tighten_bound() and this.ledger.workspace.solve(NO_BUDGET) == UNSATISFIABLE:
                this.ledger.workspace.conclude(this.solver.core)

    bint load() noexcept nogil:
        if this.ledger == NULL:
            this.ledger = create[Ledger]()
            this.solver = create[Cdcl]()
            this.ledger.start(this.query, this.solver)
        this.retire_bound()
        if not this.ledger.load():
            return False
        this.ledger.harden()
        take_groups(this.ledger)
        return True

    void begin_bound() noexcept nogil:
        cdef Lit guard = positive(this.solver.new_variable())
        this.offset = this.ledger.lower_bound
        this.solver.assume(guard)
        this.solver.bound.begin(guard)
        this.has_bound = True
        this.terms_imposed = 0

    void impose_terms() noexcept nogil:
        cdef Residual* residual = &this.ledger.residual
        cdef Stop* stop = &this.query.context.stop
        cdef uint32_t end = min(residual.terms.size, this.terms_imposed + long_step(stop))
        cdef Weight weight, opposite
        for index in range(this.terms_imposed, end):
            lit = residual.terms[index]
            weight = residual.weights[lit]
            opposite = residual_of(residual, negate(lit))
            if weight > opposite:
                this.solver.bound.add_soft(lit, weight - opposite)
                this.solver.prefer(negate(lit))
            if lit < negate(lit):
                this.offset += min(weight, opposite)
        stop.ticks += 4 * (end - this.terms_imposed)
        this.terms_imposed = end

    void retire_bound() noexcept nogil:
        if this.has_bound:
            this.has_bound = this.solver.bound.active = False
            this.solver.retract(this.solver.bound.guard)
            add_unit(this.solver, negate(this.solver.bound.guard))

    bint tighten_bound() noexcept nogil:
        if this.query.upper_bound == INFINITE_COST:
            return True
        if this.ledger.residual.hardened.size == 0 and this.ledger.harden():
            this.retire_bound()  # hardened literals can reveal more at-most-one groups
            take_groups(this.ledger)
            return False
        if this.solver.bound.limit != this.query.upper_bound - 1 - this.offset:
            this.solver.bound.limit = this.query.upper_bound - 1 - this.offset
            this.ledger.workspace.follow_best_solution()
        return True

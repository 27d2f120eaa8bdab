from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport INFINITE_COST, Lit, Weight, negate, positive
from ipamir_py.engine.base.sink cimport add_unit
from ipamir_py.engine.base.tune cimport tune
from ipamir_py.engine.cores.cliques cimport Cliques
from ipamir_py.engine.cores.residual cimport Residual, residual_of
from ipamir_py.engine.problem.query cimport keep_going
from ipamir_py.engine.sat.oracle cimport NO_BUDGET, UNSATISFIABLE


cdef cppclass BranchAndBound(Search):
    void __dealloc__() noexcept nogil:
        del this.ledger

    void begin() noexcept nogil:
        this.is_loaded = False
        if this.ledger == NULL or not this.solver.bound.active:
            return
        this.solver.bound.active = False
        this.solver.retract(this.solver.bound.guard)
        add_unit(this.solver, negate(this.solver.bound.guard))

    void run() noexcept nogil:
        while keep_going(this.query):
            if not this.is_loaded:
                this.is_loaded = this.load()
                continue
            if this.query.upper_bound != INFINITE_COST:
                this.solver.bound.limit = this.query.upper_bound - 1 - this.offset
            if this.ledger.workspace.solve(NO_BUDGET) == UNSATISFIABLE:
                this.ledger.workspace.conclude(this.solver.core)

    bint load() noexcept nogil:
        cdef Cliques cliques
        if this.ledger == NULL:
            this.ledger = create[Ledger]()
            this.solver = create[Cdcl]()
            this.ledger.start(this.query, this.solver)
        if not this.ledger.load():
            return False
        this.ledger.reuse_cores(1)
        this.ledger.harden()
        cliques.take_all(this.ledger, 100000 + 10 * <uint64_t>this.ledger.workspace.clause_cursor)
        this.ledger.workspace.follow_best_solution()
        this.impose_bound()
        return True

    void impose_bound() noexcept nogil:
        cdef Residual* residual = &this.ledger.residual
        cdef Lit guard = positive(this.solver.new_variable())
        cdef Weight weight, opposite
        this.offset = this.ledger.lower_bound
        this.solver.assume(guard)
        this.solver.bound.begin(guard)
        for lit in residual.terms:
            weight = residual.weights[lit]
            opposite = residual_of(residual, negate(lit))
            if weight > opposite:
                this.solver.bound.add_soft(lit, weight - opposite)
            if lit < negate(lit):
                this.offset += min(weight, opposite)
            if not tune("PREFER", 1):
                this.solver.prefer_neither(lit >> 1)
        this.solver.bound.activate()
        this.query.raise_lower_bound(this.offset)

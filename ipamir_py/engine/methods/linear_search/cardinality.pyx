from ipamir_py.engine.base.containers cimport create
from ipamir_py.engine.base.literals cimport NONE, negate, positive
from ipamir_py.engine.base.stop cimport is_stopped_after, spend
from ipamir_py.engine.encodings.sink cimport add_binary
from ipamir_py.engine.problem.problem cimport Problem
from ipamir_py.engine.sat.factory cimport create_oracle
from ipamir_py.engine.sat.oracle cimport Oracle
from ipamir_py.engine.wrapper.wrapper cimport internal


cdef inline bint reserve_inputs(Cardinality* formula) noexcept nogil:
    """A held literal itself would count too early: the sum must be that of the relaxed ones."""
    cdef Problem* problem = formula.wrapper.query.problem
    formula.reserved.grow_with(problem.weights.size, NONE)
    while formula.next_reserved < problem.softs.size:
        lit = problem.softs[formula.next_reserved]
        formula.next_reserved += 1
        if formula.is_assumed_false(lit):
            formula.reserved[lit] = positive(formula.wrapper.oracle.new_variable())
            formula.sum.add(formula.reserved[lit], problem.weights[lit])
        if is_stopped_after(formula.sum.stop, 20):
            return False
    formula.next_reserved = NONE
    formula.reserved_bound = formula.wrapper.query.upper_bound - 1
    return True


cdef inline void count(Cardinality* formula, Lit lit) noexcept nogil:
    cdef OracleWrapper* wrapper = &formula.wrapper
    if lit < formula.reserved.size and formula.reserved[lit] != NONE:
        add_binary(wrapper.oracle, negate(internal(wrapper, lit)), formula.reserved[lit])
    else:
        formula.sum.add(internal(wrapper, lit), wrapper.query.problem.weights[lit])


cdef cppclass Cardinality:
    void start(Query* query, Scheme scheme) noexcept nogil:
        this.wrapper.start(query, create_oracle(query.context))
        this.scheme = scheme

    void __dealloc__() noexcept nogil:
        del this.sum

    void assume_false(Lit lit, bint is_assumed_false) noexcept nogil:
        if is_assumed_false == this.is_assumed_false(lit):
            return
        this.assumed_false.grow(lit + 1)
        this.assumed_false[lit] = is_assumed_false
        if is_assumed_false:
            this.wrapper.oracle.assume(negate(internal(&this.wrapper, lit)))
        else:
            this.wrapper.oracle.retract(negate(internal(&this.wrapper, lit)))

    bint is_assumed_false(Lit lit) noexcept nogil:
        return lit < this.assumed_false.size and this.assumed_false[lit]

    bint limit(Vec[Lit]& relaxed, Cost bound) noexcept nogil:
        cdef Lit exceeded
        this.lift_limit()
        if this.sum == NULL:
            this.start_sum()
        if this.next_reserved != NONE and not reserve_inputs(this):
            return False
        while this.counted < relaxed.size:
            count(this, relaxed[this.counted])
            this.counted += 1
            if not spend(this.sum.stop, 4):
                return False
        if this.reserved_bound > bound:
            if this.sum.exceeds(min(this.reserved_bound, this.sum.total - 1)) == NONE:
                return False
        this.reserved_bound = -1
        exceeded = this.sum.exceeds(bound)
        if exceeded == NONE:
            return False
        this.enforcing.push(negate(exceeded))
        if this.scheme == BLOCKING:
            this.enforcing.push(negate(this.blocking.blocker))
        for assumption in this.enforcing:
            this.wrapper.oracle.assume(assumption)
        return True

    bint enforces_limit(Lit assumption) noexcept nogil:
        for lit in this.enforcing:
            if lit == assumption:
                return True
        return False

    void start_sum() noexcept nogil:
        cdef Oracle* oracle = this.wrapper.oracle
        this.sum = create[PbEncoder]()
        if this.scheme == BLOCKING:
            this.blocking.start(oracle)
            this.sum.start(&this.blocking)
        else:
            this.sum.start(oracle)
        this.sum.stop = &oracle.context.stop
        this.sum.unary_limit = oracle.context.options.unary_limit
        this.counted = 0
        this.reserved_bound = -1
        this.next_reserved = NONE
        if this.scheme == WEAKENING:
            this.next_reserved = 0

    void retire_sum() noexcept nogil:
        this.lift_limit()
        if this.sum != NULL and this.scheme == BLOCKING:
            this.blocking.disable()
        del this.sum
        this.sum = NULL
        this.reserved.clear()

    void lift_limit() noexcept nogil:
        for assumption in this.enforcing:
            this.wrapper.oracle.retract(assumption)
        this.enforcing.clear()

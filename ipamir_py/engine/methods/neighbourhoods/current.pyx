from libc.math cimport exp, sqrt

from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport INFINITE_COST, NONE, Weight, negate, var_of
from ipamir_py.engine.base.random cimport random_below
from ipamir_py.engine.problem.pool cimport Pool, read_best, write_draft

cdef extern from *:
    const double DRIFT_REWARD "0.01"  # for paying the same in another way
    const double RECOVERY_REWARD "0.1"  # for a usual gain that does not beat the best solution
    const double MOST_REWARD "4.0"


cdef inline bint writes_draft(CurrentSolution* current) noexcept nogil:
    return current.query != NULL and current.query.pool.author == <void*>current


cdef inline void release_draft(CurrentSolution* current) noexcept nogil:
    if writes_draft(current):
        current.query.pool.author = NULL


cdef inline void list_if_paid(CurrentSolution* current, Lit lit) noexcept nogil:
    cdef Weight* weights = current.query.problem.weights.data
    if weights[lit] > weights[negate(lit)] and not current.is_listed[lit]:
        current.is_listed[lit] = True
        current.paid.push(lit)


cdef inline Lit draw_paid(CurrentSolution* current) noexcept nogil:
    cdef Vec[Lit]* paid = &current.paid
    while paid.size:
        paid.swap_elements(random_below(current.random_state, paid.size), paid.size - 1)
        if current.lits[var_of(paid.last())] == paid.last():
            return paid.last()
        current.is_listed[paid.pop()] = False
    return NONE


cdef inline void offer(CurrentSolution* current) noexcept nogil:
    cdef Pool* pool = &current.query.pool
    if writes_draft(current):
        current.query.offer_draft()
    else:
        current.query.offer(current.lits)
        pool.author = <void*>current
    current.best_cost = current.query.upper_bound
    check(current.best_cost == current.cost, "a neighbourhood's costs are the problem's")


cdef cppclass CurrentSolution:
    void __dealloc__() noexcept nogil:
        release_draft(this)

    void begin() noexcept nogil:
        this.best_cost = INFINITE_COST
        this.annealing.begin()

    bint catch_up() noexcept nogil:
        if this.query.upper_bound == this.best_cost and not (
                this.annealing.begins_round(this.random_state) and this.cost > this.best_cost):
            return False
        this.cost = this.best_cost = this.query.upper_bound
        read_best(&this.query.pool, this.lits)
        this.paid.clear()
        this.is_listed.clear()
        this.is_listed.grow(2 * this.lits.size)
        for lit in this.lits:
            list_if_paid(this, lit)
        this.query.context.stop.ticks += this.lits.size
        release_draft(this)
        return True

    Var draw_centre() noexcept nogil:
        cdef Weight* weights = this.query.problem.weights.data
        cdef Lit dearest = draw_paid(this)
        if dearest == NONE:
            return NONE
        for _ in range((1u << random_below(this.random_state, 4)) - 1):
            lit = draw_paid(this)
            if weights[lit] > weights[dearest]:
                dearest = lit
        return var_of(dearest)

    double move(Vec[Lit]& changes, Cost gain) noexcept nogil:
        cdef bint has_drifted = False
        cdef double usual_gain
        for lit in changes:
            has_drifted |= this.query.problem.weights[lit] != 0
            this.lits[var_of(lit)] = lit
            list_if_paid(this, lit)
            if writes_draft(this):
                write_draft(&this.query.pool, lit)
        this.query.context.stop.ticks += changes.size
        this.cost -= gain
        if gain <= 0:
            return DRIFT_REWARD if gain == 0 and has_drifted else 0
        this.annealing.note_gain(gain, this.cost < this.query.upper_bound)
        usual_gain = exp(this.annealing.log_gain)
        if this.cost >= this.query.upper_bound:
            return RECOVERY_REWARD * sqrt(<double>gain / usual_gain)
        offer(this)
        return min(<double>gain / usual_gain, MOST_REWARD)
